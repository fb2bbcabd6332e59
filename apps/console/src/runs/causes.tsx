import type { RunDetail } from "@switchyard/api";
import { ArrowRight, Play, Zap } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { path } from "../api/client.ts";

/** From the first event, through each run and the event that it gave, to this run. */
export function Causes({ run }: { run: RunDetail }): ReactNode {
  const links = [...run.causes, { ...run, runId: run.id }].flatMap(
    ({ eventId, eventType, runId, pipeline, number }) => [
      ...(eventId ? [{ href: path`/events/${eventId}`, name: eventType, icon: <Zap />, look: "event" }] : []),
      { href: path`/runs/${runId}`, name: number ? `${pipeline} #${number}` : pipeline, icon: <Play />, look: "" },
    ],
  );
  return (
    <ol className="chain" aria-label="Chain of causes">
      {links.map(({ href, name, icon, look }, place) => (
        <li key={href}>
          {place > 0 && <ArrowRight />}
          <Link href={href} className={`node ${look}`}>
            {icon} <span className="name">{name}</span>
          </Link>
        </li>
      ))}
    </ol>
  );
}
