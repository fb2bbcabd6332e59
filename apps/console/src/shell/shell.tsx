import { Compass, Lock, LogOut, Menu } from "lucide-react";
import { type ReactNode, Suspense, use, useEffect, useRef, useState } from "react";
import { Link, Route, Switch, useLocation } from "wouter";
import { CallerContext, useMay } from "../api/caller.ts";
import { storeToken } from "../api/token.ts";
import { EventPage } from "../events/event-page.tsx";
import logo from "../logo.svg";
import { NewPipelinePage, PipelinePage } from "../pipelines/pipeline-page.tsx";
import { RunPage } from "../runs/run-page.tsx";
import { Page } from "../ui/layout.tsx";
import { Empty, Loading } from "../ui/states.tsx";

import { CrashGuard } from "./crash-guard.tsx";
import { SECTIONS, type Section, sectionsFor } from "./sections.ts";
import { Shortcuts } from "./shortcuts.tsx";
import { ThemeButton } from "./theme.tsx";

export function Shell(): ReactNode {
  const [location] = useLocation();
  const main = useRef<HTMLElement>(null);
  const shown = useRef(location);
  // A new page starts at its top, for the eye and for the keyboard.
  useEffect(() => {
    if (shown.current === location) return;
    shown.current = location;
    main.current?.focus({ preventScroll: true });
    window.scrollTo(0, 0);
  }, [location]);
  return (
    <div className="shell">
      <button type="button" className="skip" onClick={() => main.current?.focus()}>
        Skip to the page
      </button>
      <Sidebar />
      <main ref={main} tabIndex={-1}>
        <CrashGuard key={location}>
          <Suspense fallback={<Loading />}>
            <Pages />
          </Suspense>
        </CrashGuard>
      </main>
    </div>
  );
}

function SectionPage({ name, needs = "viewer", page: Content }: Pick<Section, "name" | "needs" | "page">): ReactNode {
  if (useMay(needs)) return <Content />;
  return (
    <Page title={name}>
      <Empty title={`This page needs the role ${needs}`} icon={Lock}>
        <p>Ask an admin for such a token, then sign out and in again.</p>
      </Empty>
    </Page>
  );
}

const Pages = (): ReactNode => (
  <Switch>
    {SECTIONS.map(({ href, name, needs, page }) => (
      <Route key={href} path={href}>
        <SectionPage {...{ name, needs, page }} />
      </Route>
    ))}
    <Route path="/events/:id">{({ id }) => <EventPage id={id} />}</Route>
    <Route path="/runs/:id">{({ id }) => <RunPage id={id} />}</Route>
    <Route path="/pipelines/:name/:tab?">{({ name, tab }) => <PipelinePage name={name} tab={tab} />}</Route>
    <Route path="/new-pipeline" component={NewPipelinePage} />
    <Route>
      <Page title="No such page">
        <Empty title="There is nothing at this address" icon={Compass}>
          <Link href="/">Go to the overview</Link>
        </Empty>
      </Page>
    </Route>
  </Switch>
);

function Sidebar(): ReactNode {
  const caller = use(CallerContext);
  const [location] = useLocation();
  const [isOpen, setOpen] = useState(false);
  const sections = sectionsFor(caller);
  return (
    <header className={`sidebar ${isOpen ? "open" : ""}`}>
      <div className="brand">
        <Link href="/">
          <img src={logo} alt="" width={26} height={26} /> Switchyard
        </Link>
        <button
          type="button"
          className="plain"
          aria-label="Menu"
          aria-expanded={isOpen}
          onClick={() => setOpen(!isOpen)}
        >
          <Menu />
        </button>
      </div>
      <nav aria-label="Main">
        {sections.map(({ group, name, href, icon: Icon }, place) => (
          <div key={href}>
            {group && group !== sections[place - 1]?.group && <p>{group}</p>}
            <Link
              href={href}
              aria-current={`${location}/`.startsWith(`${href}/`) ? "page" : undefined}
              onClick={() => setOpen(false)}
            >
              <Icon /> {name}
            </Link>
          </div>
        ))}
      </nav>
      <div className="account">
        <div>
          <strong>{caller.name}</strong>
          <small>{caller.role}</small>
        </div>
        <Shortcuts sections={sections} />
        <ThemeButton />
        <button type="button" className="plain" aria-label="Sign out" title="Sign out" onClick={() => storeToken(null)}>
          <LogOut />
        </button>
      </div>
    </header>
  );
}
