import type { Expression, Origin, Shell, Template } from "@switchyard/expression";
import type { Json } from "@switchyard/values";
import type { PodPlan } from "./compile/pod.ts";
import type { INPUT_TYPES, PLAIN_ACTIONS } from "./schema/parts.ts";

/** What the names in an expression mean at the place where it was written. */
export interface Bindings {
  inputs: ReadonlyMap<string, Input>;
  env?: EnvLayer;
  /** The loops around it, outermost first: the origin of each variable, and of any that cannot be listed. */
  loops: { variables: ReadonlyMap<string, Origin>; others?: Origin }[];
}

export interface EnvLayer {
  outer?: EnvLayer;
  variables: ReadonlyMap<string, Text>;
}

export interface Text {
  template: Template;
  bindings: Bindings;
  /** The widest that it can be in any run. */
  origin: Origin;
  /** It is a variable of a preset: its origin is final, and a step goes without it when it has no usable value. */
  isPreset?: boolean;
}

/** A YAML value whose texts may hold expressions. */
export type Data = { origin: Origin } & (
  | { kind: "constant"; value: Json }
  | { kind: "text"; text: Text }
  | { kind: "list"; items: Data[] }
  | { kind: "map"; entries: [string, Data][] }
);

export interface Converter<T> {
  /** Ends the sentence "it must be …". */
  expects: string;
  parse(text: string): T | undefined;
}

/** Text that becomes a typed value once it is rendered. */
export class Setting<T> {
  constructor(
    readonly name: string,
    readonly text: Text,
    readonly converter: Converter<T>,
    readonly options: { maySecret?: boolean; outsideText?: RegExp } = {},
  ) {}
}

export interface Input {
  name: string;
  type: (typeof INPUT_TYPES)[number];
  description?: string;
  required: boolean;
  enum?: Json[];
  pattern?: string;
  connectorTypes?: string[];
  /** Its default, or what the use of a template gave. */
  written?: Data;
  /** True for a pipeline's own inputs, which a manual start can set. */
  isOpen: boolean;
  origin: Origin;
}

export interface Condition {
  source: string;
  expression: Expression;
  bindings: Bindings;
}

export type FailureAction =
  | { kind: (typeof PLAIN_ACTIONS)[number] }
  | { kind: "retry"; attempts: Setting<number> | number; intervals: Setting<number>[]; next: FailureAction }
  | { kind: "manual-intervention"; timeout?: Setting<number>; next: FailureAction };

export interface FailureRule {
  errors: string[];
  exitCodes: number[];
  action: FailureAction;
}

export type Strategy =
  | { kind: "matrix"; matrix: Data }
  | { kind: "for"; iterations: Setting<number> }
  | { kind: "while"; iterations: Setting<number>; condition?: Condition };

export type VolumePlan = { name: string } & (
  | { kind: "temp"; inMemory: boolean; limitBytes?: Setting<number> }
  | { kind: "bind"; path: Setting<string> }
  | { kind: "claim"; claim: Setting<string> }
  | { kind: "config"; configMap: Setting<string>; mode?: Setting<number>; optional: boolean }
);

export interface ContainerPlan {
  image?: Setting<string>;
  entrypoint?: Setting<string>[];
  args?: Setting<string>[];
  pull?: Setting<"always" | "never" | "if-not-exists">;
  user?: Setting<number>;
  group?: Setting<number>;
  workdir?: Setting<string>;
  privileged?: boolean;
  kubernetes?: PodPlan;
  cpuMillis?: Setting<number>;
  memoryBytes?: Setting<number>;
  shmBytes?: Setting<number>;
  dns?: Setting<string>[];
  extraHosts?: Setting<{ name: string; address: string }>[];
  mounts?: { volume: VolumePlan; target: Setting<string> }[];
  registry?: { username: Setting<string>; password: Setting<string> };
  connector?: Setting<string>;
}

export interface ClonePlan {
  repo?: Setting<string>;
  connector?: Setting<string>;
  ref?: { type?: "branch" | "tag" | "pull-request" | "commit"; name?: Setting<string>; sha?: Setting<string> };
  depth?: Setting<number>;
  merge: boolean;
  path?: Setting<string>;
  filter?: Setting<string>;
  sparse?: Setting<string>[];
  submodules: boolean;
  tags: boolean;
  lfs: boolean;
  insecure: boolean;
  trace: boolean;
}

export interface CachePlan {
  slot: string;
  key: (Setting<string> | { hashFiles: Setting<string>[] })[];
  paths: Setting<string>[];
}

export interface ScriptPlan {
  shell: Shell;
  text: Text;
}

/** What a container is given. */
export interface Command {
  script?: ScriptPlan;
  container: ContainerPlan;
  /** `with`, by variable name. */
  settings: [string, Data][];
  env?: EnvLayer;
}

/** An agent's task, rule or skill. */
export type Material =
  { kind: "text"; text: Text } | { kind: "file"; path: Setting<string> } | { kind: "stored"; name: string };

type Remote = { url: Setting<string>; headers: [string, Setting<string>][] };

export type McpServerPlan = { name: string; allowed: string[] } & (
  | ({ kind: "url" } & Remote)
  | { kind: "process"; command: Command }
  /** Its entry decides which of the others it is. */
  | ({ kind: "registry"; command: Command } & Remote)
);

export interface AgentContext {
  servers: McpServerPlan[];
  rules: Material[];
  skills: Material[];
}

export interface AgentPlan extends AgentContext {
  /** It has no script or image, so Switchyard's own agent runs. */
  isDefault: boolean;
  task?: Material;
  maxTurns?: Setting<number>;
  maxTokens?: Setting<number>;
  connector?: Setting<string>;
  model?: Setting<string>;
  redactsPersonal: boolean;
}

export type Action =
  | { kind: "agent-setup"; agent: AgentPlan }
  | { kind: "mcp-server"; server: McpServerPlan }
  | { kind: "agent"; agent: AgentPlan; command: Command }
  | { kind: "run"; command: Command }
  | { kind: "background"; command: Command; hostname: string; ports: Setting<number>[] }
  /** An `implicit` clone happens only when the event came from a forge. */
  | { kind: "clone"; clone: ClonePlan; implicit: boolean; opensStage?: boolean }
  | { kind: "cache-restore" | "cache-save"; cache: CachePlan }
  | { kind: "approval"; message?: Setting<string>; approvers?: Setting<number> }
  | { kind: "barrier"; name: string }
  /** Sound as YAML but impossible to run, such as the use of a template that is not stored. */
  | { kind: "unrunnable"; why: string };

export interface StagePlan {
  platform: { os?: Setting<string>; arch?: Setting<string> };
  workspacePath?: Setting<string>;
  namespace?: Setting<string>;
  delegate?: Setting<string>[];
  /** The paths of all of its caches. */
  cachedPaths: Setting<string>[];
}

export interface Controls {
  name: string;
  /** A name that holds expressions. */
  title?: Setting<string>;
  /** All that `needs` and expressions may call it. */
  ids: string[];
  /** The indexes of the neighbours that must end first. */
  after: number[];
  disabled?: boolean;
  condition?: Condition;
  /** Its condition calls a status function, and so decides for itself what an earlier failure means. */
  runsAfterFailure?: boolean;
  timeout?: Setting<number>;
  onFailure?: FailureRule[];
}

export interface StepNode extends Controls {
  kind: "step";
  action: Action;
}

export interface GroupNode extends Controls {
  kind: "group";
  children: PlanNode[];
  /** The children's indexes, each after all that it waits for. */
  order: number[];
  maxParallel?: Setting<number>;
  stage?: StagePlan;
  /** The parts of one agent step. Its MCP servers end with it. */
  isAgent?: boolean;
  /** One step and its own services, which end with it. */
  ownsServices?: boolean;
  outputs?: ReadonlyMap<string, Text>;
}

export interface LoopNode extends Controls {
  kind: "loop";
  strategy: Strategy;
  body: PlanNode;
  maxParallel?: Setting<number>;
  failFast: boolean;
}

export type PlanNode = StepNode | GroupNode | LoopNode;

export interface StormControl {
  debounce?: { key?: Setting<string>; window: Setting<number>; maxWait?: Setting<number> };
  limit?: { key?: Setting<string>; runs: Setting<number>; per: Setting<number> };
  concurrency?: { group: Setting<string>; onConflict: Setting<"queue" | "replace"> | "queue" | "replace" | "skip" };
}

export interface Plan {
  root: GroupNode;
  inputs: Input[];
  condition?: Condition;
  needsApproval: boolean;
  hasBarriers: boolean;
  storm: StormControl;
  /** One expression for each secret that any step reads, so that every step's log can hide them all. */
  secrets: Text[];
}
