import type { DocumentSummary } from "@switchyard/api";
import { CirclePause, Hand, Workflow, Zap } from "lucide-react";
import { type ReactNode, useMemo, useState, useSyncExternalStore } from "react";
import { Link } from "wouter";
import { path } from "../api/client.ts";
import { useNamed } from "../api/queries.ts";
import { useAddress } from "../ui/address.ts";
import { arrange, Diagram, type Edge } from "../ui/diagram.tsx";
import { NoMatch, SearchFilter } from "../ui/filters.tsx";
import { count } from "../ui/format.ts";
import { Card, Page, Scroller } from "../ui/layout.tsx";
import { Loaded, Notice } from "../ui/states.tsx";
import { entriesOf, upstreamOf } from "./listens-to.ts";
import { NoPipelines } from "./pipelines-page.tsx";

const MOST_EDGES = 200;
const BY_HAND = "workflow_dispatch";
// No pipeline's name starts with it.
const EVENT = ":";

function edgesOf(pipelines: DocumentSummary[]): Edge[] {
  const names = pipelines.map(({ name }) => name);
  return pipelines.flatMap(({ name, on }) => {
    const starters = entriesOf(on ?? BY_HAND).flatMap((entry) => {
      const upstream = upstreamOf(entry, names).filter((each) => each !== name);
      return upstream.length > 0 ? upstream : EVENT + entry.event;
    });
    return [...new Set(starters)].map((from): Edge => [from, name]);
  });
}

function onResize(changed: () => void): () => void {
  window.addEventListener("resize", changed);
  return () => window.removeEventListener("resize", changed);
}

function PipelineMap({ pipelines, q }: { pipelines: DocumentSummary[]; q: string }): ReactNode {
  const isNarrow = useSyncExternalStore(onResize, () => window.innerWidth < 600);
  const [lit, setLit] = useState<string>();
  const { edges, arrangement } = useMemo(() => {
    const edges = edgesOf(pipelines).filter((edge) => edge.some((end) => end.toLowerCase().includes(q.toLowerCase())));
    const drawn = edges.slice(0, MOST_EDGES);

    const sizes = new Map(drawn.flat().map((id) => [id, { width: isNarrow ? 140 : 210, height: 36 }]));
    return {
      edges,
      arrangement: drawn.length > 0 && arrange(sizes, drawn, { direction: "LR", gaps: [isNarrow ? 28 : 110, 16] }),
    };
  }, [pipelines, q, isNarrow]);
  if (!arrangement) return <NoMatch things="pipelines or events" />;

  const startersOf = (id: string): string =>
    edges
      .flatMap(([from, to]) => (to === id ? (from.startsWith(EVENT) ? from.slice(1) : `a run of ${from}`) : []))
      .join(", ");
  function nodeOf(id: string): { href: string; className: string; title?: string; icon: ReactNode; name: string } {
    if (id.startsWith(EVENT)) {
      const type = id.slice(1);
      const [icon, name] = type === BY_HAND ? [<Hand key={id} />, "by hand"] : [<Zap key={id} />, type];
      return { href: path`/events?type=${type}`, className: "node event", icon, name };
    }
    const isPaused = pipelines.some(({ name, pausedBy }) => name === id && pausedBy);
    const icon = isPaused ? <CirclePause role="img" aria-label="paused" /> : <Workflow />;
    return {
      href: path`/pipelines/${id}`,
      className: `node ${isPaused ? "warn" : ""}`,
      title: startersOf(id) && `Started by ${startersOf(id)}`,
      icon,
      name: id,
    };
  }
  return (
    <>
      {edges.length > MOST_EDGES && (
        <Notice>
          These are {MOST_EDGES} of {count(edges.length)} connections. Search to see others.
        </Notice>
      )}
      <Scroller label="Map" className="canvas tall">
        <Diagram of={arrangement} lit={lit}>
          {[...arrangement.boxes].map(([id, box]) => {
            const { icon, name, ...link } = nodeOf(id);
            return (
              <Link
                key={id}
                {...link}
                style={box}
                onPointerEnter={() => setLit(id)}
                onPointerLeave={() => setLit(undefined)}
                onFocus={() => setLit(id)}
              >
                {icon} <span className="name">{name}</span>
              </Link>
            );
          })}
        </Diagram>
      </Scroller>
    </>
  );
}

export function MapPage(): ReactNode {
  const { q = "" } = useAddress().params;
  return (
    <Page title="Map" about="Which events start which pipelines, and which pipelines follow others.">
      <div className="row">
        <SearchFilter label="Find a pipeline or an event" />
      </div>
      <Card>
        <Loaded query={useNamed<DocumentSummary>("/pipelines")}>
          {(pipelines) => (pipelines.length > 0 ? <PipelineMap pipelines={pipelines} q={q} /> : <NoPipelines />)}
        </Loaded>
      </Card>
    </Page>
  );
}
