import {
  Ban,
  Circle,
  CircleCheck,
  CircleDashed,
  CircleMinus,
  CirclePause,
  CirclePlay,
  CircleX,
  Clock,
  Gauge,
  Hand,
  LoaderCircle,
  type LucideIcon,
  Timer,
  TriangleAlert,
} from "lucide-react";
import type { ReactNode } from "react";

export type Tone = "good" | "bad" | "warn" | "info" | "quiet";

/** Each has a shape of its own, so that colour is never the only sign. */
const LOOKS: Record<string, [LucideIcon, Tone]> = {
  succeeded: [CircleCheck, "good"],
  failed: [CircleX, "bad"],
  running: [LoaderCircle, "info"],
  waiting: [Hand, "warn"],
  queued: [Clock, "quiet"],
  pending: [CircleDashed, "quiet"],
  skipped: [CircleMinus, "quiet"],
  cancelled: [Ban, "quiet"],
  started: [CirclePlay, "good"],
  debounced: [Timer, "warn"],
  limited: [Gauge, "warn"],
  error: [TriangleAlert, "bad"],
  refused: [Ban, "bad"],
  paused: [CirclePause, "warn"],
  active: [CircleCheck, "good"],
  revoked: [Ban, "quiet"],
  expired: [Clock, "quiet"],
};

const lookOf = (status: string): [LucideIcon, Tone] => LOOKS[status] ?? [Circle, "quiet"];
export const toneOf = (status: string): Tone => lookOf(status)[1];

export function StatusIcon({ of }: { of: string }): ReactNode {
  const [Icon, tone] = lookOf(of);
  return <Icon className={`status-icon ${tone} is-${of}`} role="img" aria-label={of} />;
}

export function Status({ of, label = of }: { of: string; label?: string }): ReactNode {
  const [Icon, tone] = lookOf(of);
  return (
    <span className={`status ${tone}`}>
      <Icon className={`is-${of}`} />
      {label}
    </span>
  );
}
