import type { StepAction, StepResult, StepTask, Workspace } from "@switchyard/bus";

export type Script = NonNullable<Extract<StepAction, { kind: "run" }>["script"]>;

/** A task as a backend sees it. A clone has become a script by now. */
export interface Step extends Omit<StepTask, "action"> {
  /** Without one, the entrypoint runs. */
  script?: Script;
  background?: { hostname: string; ports: number[] };
  /** For a background step that is spoken to through `attach`. Its standard input stays open for its whole life. */
  stdio?: true;
}

/** Takes a step's raw output; masking, batching and the size limit happen behind it. */
export interface LogSink {
  /** What `lines` was last given, by this executor or an earlier one. Empty at first. Read on from there. */
  readonly position: string;
  /** Nothing more will be kept. */
  readonly isFull: boolean;
  /** Bytes that end in a line feed, and the source's position after them. The sink keeps `bytes`. */
  lines(at: number, bytes: Buffer, position: string): void;
  /** The start of a line, or more of it: bytes with no line feed. */
  piece(at: number, bytes: Buffer): void;
  /** Forgets the pieces since `position`, before the source is read again from there. */
  restartLine(): void;
  /** Adds a line of our own. */
  say(text: string): void;
  /** Await it between reads: it holds the reader back while the store is behind. */
  drain(): Promise<void>;
}

/** The executor's side of one attempt. */
export interface StepControl {
  /** What `note` has saved, here or on another replica. */
  readonly notes: Readonly<Record<string, string>>;
  /** Throws when another replica has changed the attempt meanwhile, so it can guard a start. */
  note(name: string, value: string): Promise<void>;
  log: LogSink;
  /** Progress for the dispatcher. Repeats are dropped. */
  waiting(reason: string): Promise<void>;
  started(): Promise<void>;
  ready(): Promise<void>;
  /** The dispatcher wants the step ended: end it, and give the outcome `stopped`. */
  stop: AbortSignal;
  /** This executor lets go: leave the step running, and throw the signal's reason. */
  leave: AbortSignal;
}

/** The first `limits.outputBytes + 1` bytes of each output file. */
export interface OutputFiles {
  plain: Buffer;
  secret: Buffer;
}

export interface Ending extends StepResult {
  /** Always after a success. Otherwise where they can be had, so that the log can be cleaned of secret outputs. */
  files?: OutputFiles;
}

/** Runs shell commands beside a stage's files. Caches are built on it. */
export interface StageShell {
  /** The folder that holds the stage's files, with room for scratch work. */
  root: string;
  /** Where the shell finds a path that is absolute, starts with `~/`, or is relative to the workspace. */
  locate(path: string): string;
  /** Runs `sh -ec` and gives its standard output. Throws with its standard error if it fails. */
  run(script: string, args: string[], input?: AsyncIterable<Uint8Array>): AsyncIterable<Buffer>;
}

/** A connection to a `stdio` step. Read `output` from the start: a write may wait for that. */
export interface Attachment {
  write(bytes: Uint8Array): Promise<void>;
  /** Standard output. It ends on `close`; it ends or throws when the step ends or the connection is lost. */
  output: AsyncIterable<Buffer>;
  close(): void;
}

/**
 * A place where steps run. A backend holds nothing only in memory: any call may come again, from this replica or
 * another, after a crash at any point or even at the same time. A call throws `TransientError` for an outage, and is
 * then repeated for as long as it takes; it throws `StepFailure` when the step cannot work.
 */
export interface Backend {
  /**
   * Starts the step, or adopts it if it has been started, and resolves once it has ended and its output is in the log.
   * It never starts a step twice: one that was started and cannot be found has failed.
   */
  run(step: Step, control: StepControl): Promise<Ending>;
  /** Call it once `run` has reported a `stdio` step ready, and again after a loss. Output between the two may be lost. */
  attach(step: Step, control: StepControl): Promise<Attachment>;
  /** Gives access to the stage's files, until `cleanUp`. Throws `StepFailure` if the step is stopped first. */
  openShell(step: Step, control: StepControl): Promise<StageShell>;
  /** Removes what an attempt made, ending it if need be. It may have made nothing. */
  cleanUp(task: StepTask): Promise<void>;
  /** Removes what a stage's steps shared. */
  release(runId: string, workspace: Workspace): Promise<void>;
  /** Removes all that belongs to this installation's ended runs. */
  sweep(isOver: (runId: string) => Promise<boolean>): Promise<void>;
  /** Called last, once no other call is under way. */
  close(): Promise<void>;
}

/** The step has failed for this reason, and trying again would not help. */
export class StepFailure extends Error {
  constructor(
    reason: string,
    readonly kind?: StepResult["error"],
  ) {
    super(reason);
  }
}
