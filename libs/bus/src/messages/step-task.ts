import { z } from "zod";

/** One try of one step. Everything that a backend makes is named after these. */
export const attemptIdSchema = z.object({
  runId: z.string(),
  /** The step's place in the run: letters, digits and `-`, of any length. */
  stepKey: z.string(),
  /** From 1. */
  attempt: z.int(),
});

export const workspaceSchema = z.object({
  /** The same for every step of a stage, and unique within the run. Spelt like a step key. */
  key: z.string(),
  /** False when this is the only attempt that will ever use it, so nothing needs to outlive the step. */
  shared: z.boolean(),
  /** Where containers see it. */
  path: z.string(),
  /** A namespace that the pipeline asked for. The backend checks it against the operator's allow-list. */
  namespace: z.string().optional(),
  /** What the stage asks of its executor, so that a release can find the pool that ran its steps. */
  demands: z
    .object({ os: z.string().optional(), arch: z.string().optional(), delegate: z.array(z.string()) })
    .optional(),
});

/** With these, a pod could reach nodes, networks or runtimes that are not meant for steps. */
export const GUARDED_POD_OPTIONS = ["tolerations", "affinity", "labels", "annotations", "runtimeClassName"] as const;

const volumeSchema = z.discriminatedUnion("kind", [
  /** Empty at first, and shared by the steps of the stage. */
  z.object({ kind: z.literal("temp"), name: z.string(), inMemory: z.boolean(), limitBytes: z.number().optional() }),
  z.object({ kind: z.literal("bind"), name: z.string(), path: z.string() }),
  z.object({ kind: z.literal("claim"), name: z.string(), claim: z.string() }),
  z.object({
    kind: z.literal("config"),
    name: z.string(),
    configMap: z.string(),
    mode: z.int().optional(),
    optional: z.boolean(),
  }),
]);

const credentialsSchema = z.object({ username: z.string(), password: z.string() });

const texts = z.record(z.string(), z.string()).optional();
/** Passed on as it is; the pipeline's checker and the API server check it. */
const passedOn = z.record(z.string(), z.unknown());

const podSchema = z.object({
  resources: z.object({ requests: texts, limits: texts }).optional(),
  nodeSelector: texts,
  tolerations: z.array(passedOn).optional(),
  affinity: z.record(z.string(), passedOn).optional(),
  labels: texts,
  annotations: texts,
  serviceAccountName: z.string().optional(),
  runtimeClassName: z.string().optional(),
  hostUsers: z.boolean().optional(),
  securityContext: passedOn.optional(),
  secrets: z
    .array(
      z.object({
        name: z.string(),
        key: z.string().optional(),
        env: z.string().optional(),
        file: z.string().optional(),
      }),
    )
    .optional(),
});

/** Nothing here is secret but `registry`. */
const containerSchema = z.object({
  /** Absent means the default image. */
  image: z.string().optional(),
  entrypoint: z.array(z.string()).optional(),
  args: z.array(z.string()).optional(),
  pull: z.enum(["always", "never", "if-not-exists"]).optional(),
  user: z.int().optional(),
  group: z.int().optional(),
  /** Absolute, or relative to the workspace. */
  workdir: z.string().optional(),
  privileged: z.boolean().optional(),
  kubernetes: podSchema.optional(),
  cpuMillis: z.int().optional(),
  memoryBytes: z.number().optional(),
  shmBytes: z.number().optional(),
  dns: z.array(z.string()).optional(),
  extraHosts: z.array(z.object({ name: z.string(), address: z.string() })).optional(),
  mounts: z.array(z.object({ volume: volumeSchema, target: z.string() })).optional(),
  /** A login for the image's own registry. */
  registry: credentialsSchema.optional(),
});

/** Without a script, the image's entrypoint runs. The backend adds `set -e`. */
const scriptSchema = z.object({ shell: z.enum(["sh", "bash", "python"]), text: z.string() }).optional();

/** Text, or the hash of the workspace's files that match these globs. */
const cacheKeyPartSchema = z.union([z.string(), z.object({ hashFiles: z.array(z.string()) })]);

const cacheSchema = z.object({
  /** Tells the stage's caches apart, and pairs a restore with its save. */
  slot: z.string(),
  key: z.array(cacheKeyPartSchema),
  /** Relative to the workspace, or else in `cachedFolders`. */
  paths: z.array(z.string()),
});

const cloneSchema = z.object({
  /** Text from an event may be in any of these, so none may be read as an option or by a shell. */
  url: z.string(),
  /** A full ref or a short name. Absent with `sha` absent too: the default branch. */
  ref: z.string().optional(),
  sha: z.string().optional(),
  /** A branch to check out first, and merge the ref into. */
  mergeInto: z.string().optional(),
  /** 0 means all history. */
  depth: z.int(),
  /** A folder in the workspace. */
  path: z.string().optional(),
  submodules: z.boolean(),
  tags: z.boolean(),
  lfs: z.boolean(),
  insecure: z.boolean(),
  trace: z.boolean(),
  filter: z.string().optional(),
  sparse: z.array(z.string()).optional(),
  /** For the host of `url` alone. */
  credentials: credentialsSchema.optional(),
  /** They are for `url` itself, and no other repository on its host. */
  confined: z.boolean().optional(),
});

const actionSchema = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("run"), script: scriptSchema }),
  /** Reports `ready` once every port accepts connections, then runs until it is asked to stop. */
  z.object({ kind: z.literal("background"), script: scriptSchema, hostname: z.string(), ports: z.array(z.int()) }),
  /** A background step that speaks MCP on its standard input and output, which the executor relays. */
  z.object({ kind: z.literal("mcp-server") }),
  z.object({ kind: z.literal("clone"), clone: cloneSchema }),
  z.object({ kind: z.literal("cache-restore"), cache: cacheSchema }),
  z.object({ kind: z.literal("cache-save"), cache: cacheSchema }),
]);

/** A step with every expression rendered. It holds secrets, so it crosses the bus only sealed. */
export const stepTaskSchema = attemptIdSchema.extend({
  pipeline: z.string(),
  eventId: z.string(),
  stage: z.string(),
  name: z.string(),
  /** False for a run that someone without write access caused. */
  trusted: z.boolean(),
  /** When the dispatcher will ask for a stop, in epoch milliseconds. */
  deadline: z.number().optional(),
  platform: z.object({ os: z.string().optional(), arch: z.string().optional() }),
  /** Labels that the executor must have, all of them. */
  delegate: z.array(z.string()).optional(),
  workspace: workspaceSchema,
  /** Absolute or `~/` folders that the stage caches: their contents must pass from step to step. */
  cachedFolders: z.array(z.string()),
  /** The host names of the stage's background steps that have been started. */
  hostnames: z.array(z.string()),
  container: containerSchema,
  action: actionSchema,
  /** The backend adds the variables that name the workspace and the output files. */
  env: z.array(
    z.object({
      name: z.string(),
      value: z.string(),
      secret: z.boolean(),
      /** The value is a path relative to the stage's home folder. */
      inHome: z.boolean().optional(),
    }),
  ),
  /** Values to hide in the log, in plain form. */
  masks: z.array(z.string()),
});

export const sealedTaskSchema = attemptIdSchema.extend({ v: z.literal(1), sealed: z.string() });

/** A stage has ended: whatever its steps shared can go. */
export const releaseSchema = z.object({ v: z.literal(1), runId: z.string(), workspace: workspaceSchema });

export type AttemptId = z.infer<typeof attemptIdSchema>;
export type Workspace = z.infer<typeof workspaceSchema>;
export type Volume = z.infer<typeof volumeSchema>;
export type StepContainer = z.infer<typeof containerSchema>;
export type StepAction = z.infer<typeof actionSchema>;
export type CloneSpec = z.infer<typeof cloneSchema>;
export type CacheSpec = z.infer<typeof cacheSchema>;
export type StepTask = z.infer<typeof stepTaskSchema>;
export type SealedTask = z.infer<typeof sealedTaskSchema>;
export type Release = z.infer<typeof releaseSchema>;

export const attemptKey = ({ runId, stepKey, attempt }: AttemptId): string => `${runId}.${stepKey}.${attempt}`;
