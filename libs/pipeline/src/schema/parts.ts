import { z } from "zod";
import {
  anything,
  duration,
  env,
  HARNESS_CD,
  hosted,
  keys,
  mapOf,
  oneOrMany,
  refused,
  type Scalar,
  scalar,
  settings,
} from "./common.ts";
import { podOptions } from "./pod.ts";

export const INPUT_TYPES = [
  "string",
  "number",
  "boolean",
  "array",
  "object",
  "duration",
  "choice",
  "environment",
  "secret",
  "connector",
] as const;

const input = keys({
  type: z.enum(INPUT_TYPES),
  description: scalar,
  default: anything,
  required: z.boolean(),
  enum: z.array(scalar),
  options: z.array(scalar).describe("Another name for enum."),
  pattern: z.string().describe("A regular expression (RE2) that the whole value must match."),
  oneof: z.array(z.string()).describe("The types of connector that are accepted."),
  items: anything,
  mask: z.boolean(),
  label: scalar,
  placeholder: scalar,
  tooltip: scalar,
  component: scalar,
  autofocus: z.boolean(),
  ui: anything,
});

export const inputs = mapOf(input).describe("Values that a caller may give.").meta({ id: "inputs" });

export const container = z
  .union([
    z.string(),
    keys({
      image: scalar,
      connector: scalar.describe("A connector with the login for the image's registry."),
      credentials: keys({
        username: scalar,
        password: scalar,
        aws: refused("give a username and password, or use the node's own role"),
      }),
      pull: scalar.describe("always, never or if-not-exists."),
      entrypoint: oneOrMany(scalar),
      args: oneOrMany(scalar),
      env,
      user: scalar,
      group: scalar,
      workdir: scalar,
      privileged: z.boolean(),
      kubernetes: podOptions,
      cpu: scalar,
      memory: scalar,
      "shm-size": scalar,
      dns: oneOrMany(scalar),
      "extra-hosts": oneOrMany(z.string()),
      ports: z.array(scalar).describe("A background step is ready once these accept connections."),
      volumes: z.array(z.union([z.string(), keys({ source: z.string(), target: scalar })])),
      network: scalar,
      "network-mode": scalar,
    }),
  ])
  .describe("An image, or an image with its settings.")
  .meta({ id: "container" });

export const volume = keys({
  name: z.string(),
  uses: z.enum(["temp", "bind", "claim", "config"]),
  with: keys({
    path: scalar,
    name: scalar,
    mode: scalar,
    optional: z.boolean(),
    limit: scalar,
    medium: z.enum(["memory"]),
  }),
});

export const cloneFields = {
  disabled: z.boolean(),
  enabled: z.boolean(),
  repo: scalar.describe("A URL, or a path on the connector's host."),
  connector: scalar,
  ref: z.union([
    scalar,
    keys({ type: z.enum(["branch", "tag", "pull-request", "commit"]), name: scalar, number: scalar, sha: scalar }),
  ]),
  depth: scalar.describe("How many commits to fetch; 0 is all."),
  strategy: z.enum(["source-branch", "merge"]),
  submodules: z.boolean(),
  tags: z.boolean(),
  lfs: z.boolean(),
  insecure: z.boolean(),
  trace: z.boolean(),
  path: scalar,
  filter: scalar,
  "sparse-checkout": oneOrMany(z.string()),
  "sparse-checkout-cone-mode": scalar,
  "set-safe-directory": z.boolean(),
  clean: z.boolean(),
};

export const clone = z
  .union([z.boolean(), keys(cloneFields)])
  .describe("What to check out.")
  .meta({ id: "clone" });

export const cache = z
  .union([
    z.array(z.string()),
    keys({
      disabled: z.boolean(),
      key: scalar,
      path: oneOrMany(z.string()),
      paths: oneOrMany(z.string()),
      policy: z.enum(["pull", "push", "pull-push"]),
    }),
  ])
  .describe("Folders to keep between runs.")
  .meta({ id: "cache" });

export const strategy = keys({
  matrix: z.union([z.string(), settings]).describe("Lists of values, with include and exclude."),
  for: keys({ iterations: scalar }),
  while: keys({ iterations: scalar, condition: scalar }),
  "max-parallel": scalar,
  "fail-fast": z.boolean(),
})
  .describe("Runs it several times.")
  .meta({ id: "strategy" });

export const PLAIN_ACTIONS = ["fail", "ignore", "success", "abort"] as const;
const ACTION_NAMES = [...PLAIN_ACTIONS, "retry", "manual-intervention"] as const;
/** Named so that they get their own message. */
export const HOSTED_ACTIONS = ["pipeline-rollback", "stage-rollback", "retry-step-group"] as const;

export type ActionDocument =
  | (typeof ACTION_NAMES | typeof HOSTED_ACTIONS)[number]
  | ({ [Name in (typeof PLAIN_ACTIONS)[number]]?: boolean } & {
      retry?: { attempts?: Scalar; interval?: Scalar | Scalar[]; "failure-action"?: ActionDocument };
      "manual-intervention"?: { timeout?: Scalar; "timeout-action"?: ActionDocument };
    });

const action: z.ZodType<ActionDocument> = z
  .lazy(() =>
    z.union([
      z.enum([...ACTION_NAMES, ...HOSTED_ACTIONS]),
      keys({
        fail: z.boolean(),
        ignore: z.boolean(),
        success: z.boolean(),
        abort: z.boolean(),
        retry: keys({
          attempts: scalar.describe("How many more times to try."),
          interval: oneOrMany(duration),
          "failure-action": action,
        }),
        "manual-intervention": keys({ timeout: duration, "timeout-action": action }),
        ...Object.fromEntries(HOSTED_ACTIONS.map((name) => [name, hosted(HARNESS_CD)])),
      }),
    ]),
  )
  .meta({ id: "failure-action" });

const errorKind = z.enum([
  "all",
  "unknown",
  "timeout",
  "approval-rejection",
  "authentication",
  "authorization",
  "connectivity",
  "delegate-provisioning",
  "delegate-restart",
  "input-timeout",
  "policy-evaluation",
  "user-mark-fail",
  "verification",
]);

export const onFailure = oneOrMany(keys({ errors: oneOrMany(errorKind), exitcode: oneOrMany(scalar), action }))
  .describe("What to do when it fails. The first rule that fits is followed.")
  .meta({ id: "on-failure" });

export const approval = keys({
  uses: z.string(),
  with: settings.describe("message, timeout and min-approvers."),
  env,
}).describe("Waits for a person.");

export const templateUse = keys({
  uses: z.string().describe("A stored template: name or name@version."),
  with: settings,
  env,
});

export const delegate = oneOrMany(scalar).describe("Labels that the executor must have.");

/** What every stage and step may have. */
export const controls = {
  id: scalar,
  name: scalar,
  description: scalar,
  if: scalar.describe("Runs it only when this expression holds."),
  disabled: z.boolean(),
  needs: oneOrMany(scalar).describe("The neighbours to wait for, instead of all that come before."),
  timeout: duration,
  strategy,
  "on-failure": onFailure,
  env,
  cache,
  delegate,
  status: anything,
};

const mcpServer = keys({
  command: scalar,
  args: z.array(scalar),
  container,
  url: scalar,
  registry: scalar,
  headers: mapOf(scalar),
  env,
  allowed: z.array(z.string()),
});

export const agentContext = {
  mcp: mapOf(mcpServer),
  rules: z.array(z.string()),
  skills: z.array(z.string()),
  tools: anything,
};

export type McpServerDocument = z.infer<typeof mcpServer>;
export type InputDocument = z.infer<typeof input>;
export type ContainerDocument = z.infer<typeof container>;
export type VolumeDocument = z.infer<typeof volume>;
export type CloneDocument = z.infer<typeof clone>;
export type CacheDocument = z.infer<typeof cache>;
export type StrategyDocument = z.infer<typeof strategy>;
export type OnFailureDocument = z.infer<typeof onFailure>;
export type ApprovalDocument = z.infer<typeof approval>;
export type TemplateUseDocument = z.infer<typeof templateUse>;
export type EnvDocument = z.infer<typeof env>;
export type ControlsDocument = Partial<z.infer<z.ZodObject<typeof controls>>>;
