import type { EventView } from "@switchyard/api";
import type { ReactNode } from "react";
import { asText, shortened } from "../ui/format.ts";

const LONGEST = 80;
const TELLING = ["repo", "branch", "tag", "pipeline", "resource", "conclusion", "action", "actor"];

const isScalar = (value: unknown): boolean => typeof value === "string" || /^-?\d/.test(JSON.stringify(value) ?? "");

/** The few fields that tell an event from its neighbours. */
export function Digest({ of: { trigger } }: { of: Pick<EventView, "trigger"> }): ReactNode {
  const names = [...new Set([...TELLING, ...Object.keys(trigger)])];
  const shown = names.filter((name) => name !== "event" && isScalar(trigger[name]));
  return (
    <span className="digest clamped">
      {shown.slice(0, 3).map((name) => (
        <span key={name}>
          <small>{name}</small> {shortened(asText(trigger[name]), LONGEST)}{" "}
        </span>
      ))}
    </span>
  );
}
