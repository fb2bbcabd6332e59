import type { Random } from "../random.ts";
import type { Rig } from "../rig/rig.ts";

export interface Scene {
  rig: Rig;
  random: Random;
  /** The messages that must end in the dead letters, as `stream.sequence`. A fault adds its own. */
  poisoned: string[];
}

export interface Fault {
  /** Faults of one target take turns, and those of different targets strike together. */
  target: "services" | "nats" | "messages";
  /** Others wait until the act's events are flowing. */
  beginsAtOnce?: boolean;
  /** Whatever is slow, done before the act's events flow. */
  prepare?(scene: Scene): Promise<void>;
  /** Does the harm and ends it, then says what it did. It throws if it could not. */
  strike(scene: Scene): Promise<string>;
}

/** Longer than the 8 s after which a silent replica's messages go to another. */
export const OUTAGE_MS = 10_000;
