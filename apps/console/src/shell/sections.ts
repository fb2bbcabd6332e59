import {
  Bell,
  FolderGit2,
  KeyRound,
  LayoutDashboard,
  Lock,
  type LucideIcon,
  MailWarning,
  Network,
  Play,
  Plug,
  ScrollText,
  ShieldX,
  Webhook,
  Workflow,
  Zap,
} from "lucide-react";
import type { ComponentType } from "react";
import { type Caller, hasRole, type Role } from "../api/caller.ts";
import { EventsPage } from "../events/events-page.tsx";
import { OverviewPage } from "../overview/overview-page.tsx";
import { MapPage } from "../pipelines/map-page.tsx";
import { PipelinesPage } from "../pipelines/pipelines-page.tsx";
import { RunsPage } from "../runs/runs-page.tsx";
import { AuditPage } from "../settings/audit-page.tsx";
import { ChannelsPage } from "../settings/channels-page.tsx";
import { ConnectorsPage, SecretsPage } from "../settings/credential-pages.tsx";
import { RepositoriesPage } from "../settings/repositories-page.tsx";
import { SourcesPage } from "../settings/sources-page.tsx";
import { TokensPage } from "../settings/tokens-page.tsx";
import { DeadLettersPage } from "../trouble/dead-letters-page.tsx";
import { RefusalsPage } from "../trouble/refusals-page.tsx";

export interface Section {
  group: string;
  name: string;
  href: string;
  icon: LucideIcon;
  page: ComponentType;
  needs?: Role;
  /** Pressed after `g`. */
  key?: string;
}

/** The menu, the routes of its pages and their shortcuts all come from here. */
export const SECTIONS: Section[] = [
  { group: "", name: "Overview", href: "/", icon: LayoutDashboard, page: OverviewPage, key: "o" },
  { group: "", name: "Events", href: "/events", icon: Zap, page: EventsPage, key: "e" },
  { group: "", name: "Runs", href: "/runs", icon: Play, page: RunsPage, key: "r" },
  { group: "", name: "Pipelines", href: "/pipelines", icon: Workflow, page: PipelinesPage, key: "p" },
  { group: "", name: "Map", href: "/map", icon: Network, page: MapPage, key: "m" },
  { group: "Delivery", name: "Sources", href: "/sources", icon: Webhook, page: SourcesPage, key: "s" },
  { group: "Delivery", name: "Refused", href: "/refusals", icon: ShieldX, page: RefusalsPage },
  {
    group: "Delivery",
    name: "Dead letters",
    href: "/dead-letters",
    icon: MailWarning,
    page: DeadLettersPage,
    needs: "operator",
  },
  { group: "Settings", name: "Repositories", href: "/repositories", icon: FolderGit2, page: RepositoriesPage },
  { group: "Settings", name: "Secrets", href: "/secrets", icon: Lock, page: SecretsPage },
  { group: "Settings", name: "Connectors", href: "/connectors", icon: Plug, page: ConnectorsPage },
  { group: "Settings", name: "Channels", href: "/channels", icon: Bell, page: ChannelsPage },
  { group: "Settings", name: "Tokens", href: "/tokens", icon: KeyRound, page: TokensPage, needs: "admin" },
  { group: "Settings", name: "Audit", href: "/audit", icon: ScrollText, page: AuditPage, needs: "admin" },
];

export const sectionsFor = (caller: Caller): Section[] =>
  SECTIONS.filter(({ needs = "viewer" }) => hasRole(caller, needs));
