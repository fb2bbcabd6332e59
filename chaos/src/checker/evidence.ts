/** A delivery that was answered 2xx. */
export interface Accepted {
  key: string;
  /** Every id that a reply gave it. */
  eventIds: string[];
  /** Those that it must start, as the workload says. */
  pipelines: string[];
}

/** A version of a record that was answered 2xx, and the one that a read then gave. */
export interface Reading {
  written: number;
  read: number;
  /** A node was cut off, and may have answered as the leader that it no longer was. */
  isSplit: boolean;
}

export interface Decision {
  eventId: string;
  pipelines: string[];
  error?: string | undefined;
}

export interface Run {
  id: string;
  eventId: string;
  pipeline: string;
  status: string;
  reason?: string | undefined;
}

/** What a step wrote of itself. */
export interface LedgerLine {
  key: string;
  pipeline: string;
  group: string | undefined;
  step: string;
  edge: "begin" | "end";
}

export interface Evidence {
  accepted: Accepted[];
  readings: Reading[];
  decisions: Decision[];
  runs: Run[];
  /** The steps of every pipeline, in order. */
  steps: string[];
  /** Oldest first. */
  ledger: LedgerLine[];
  /** Messages as `stream.sequence`. */
  poisoned: string[];
  deadLetters: string[];
  crashes: string[];
}
