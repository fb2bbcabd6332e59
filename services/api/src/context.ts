import type { Bus } from "@switchyard/bus";
import type { Catalogue } from "@switchyard/events";
import type { RepositorySettings } from "@switchyard/repositories";
import type { RunningService, Settings } from "@switchyard/service";
import type { FastifyInstance } from "fastify";

import type { CheckTurns } from "./check-turns.ts";
import type { DocumentList } from "./document-list.ts";
import type { RunList } from "./run-list.ts";

export interface ApiContext {
  bus: Bus;
  settings: Settings;
  catalogue: Catalogue;
  repositories: RepositorySettings;
  lists: Record<"pipeline" | "template", DocumentList>;
  runs: RunList;
  turns: CheckTurns;
  /** Aborted when the service stops, so that replies that stream can end. */
  stopping: AbortSignal;
}

/** Adds routes under `/api/v1`, behind `guardRoutes`. What it returns is stopped with the service. */
export type Routes = (http: FastifyInstance, context: ApiContext) => RunningService | undefined;
