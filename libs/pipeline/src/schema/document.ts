import { z } from "zod";
import { PRESET_NAMES } from "../presets.ts";
import { anything, duration, env, HARNESS_CD, hosted, keys, mapOf, oneOrMany, refused, scalar } from "./common.ts";
import {
  agentContext,
  approval,
  cache,
  clone,
  container,
  controls,
  delegate,
  inputs,
  templateUse,
  volume,
} from "./parts.ts";
import { type GroupDocument, groupLimit, step } from "./step.ts";

export const HARNESS_MACHINES = "Harness Cloud or its VM runner";

const platform = keys({
  os: scalar,
  arch: scalar.describe("amd64 or arm64, or another architecture that a node has."),
  variant: scalar,
  version: scalar,
  features: anything,
});

const deployment = { service: hosted(HARNESS_CD), environment: hosted(HARNESS_CD) };
const concurrency = z
  .union([
    z.string(),
    keys({ group: scalar, "on-conflict": z.enum(["queue", "replace", "skip"]), "cancel-in-progress": scalar }),
  ])
  .describe("Runs of one group never overlap.");

const stageFields = {
  ...controls,
  steps: z.array(step),
  approval,
  template: templateUse,
  inputs,
  outputs: mapOf(scalar).describe("Values that later stages read as stages.ID.outputs.NAME."),
  clone,
  platform,
  services: mapOf(container).describe("Containers that run beside the steps, reachable by name."),
  volumes: z.array(volume),
  workspace: z.union([z.boolean(), z.string(), keys({ disabled: z.boolean(), path: scalar })]),
  runtime: z.union([
    z.enum(["kubernetes", "shell", "cloud", "vm"]),
    keys({
      kubernetes: keys({ namespace: scalar, connector: scalar }),
      shell: z.boolean(),
      cloud: hosted(HARNESS_MACHINES),
      vm: hosted(HARNESS_MACHINES),
    }),
  ]),
  "runs-on": anything,
  permissions: anything,
  concurrency: refused("set it on the pipeline"),
  ...deployment,
  rollback: hosted(HARNESS_CD),
  chain: hosted("Harness pipeline chaining"),
};

export type StageDocument = Partial<z.infer<z.ZodObject<typeof stageFields>>> & {
  group?: GroupDocument<"stages", StageDocument>;
  parallel?: GroupDocument<"stages", StageDocument>;
};

const stage: z.ZodType<StageDocument> = z
  .lazy(() => {
    const group = z.union([z.array(stage), keys({ stages: z.array(stage), parallel: groupLimit })]);
    return keys({ ...stageFields, group, parallel: group });
  })
  .describe("Steps that share a workspace.")
  .meta({ id: "stage" });

/** These may also stand at the top of a file that is written like a GitHub workflow. */
const workflowFields = {
  name: scalar,
  on: anything.meta({ id: "on" }),
  env,
  jobs: mapOf(stage).describe("Stages by id, which run at once unless needs says otherwise."),
  permissions: anything,
  concurrency,
};

const pipeline = keys({
  ...workflowFields,
  id: scalar,
  description: scalar,
  stages: z.array(stage).describe("They run in order."),
  if: scalar.describe("An event that matches on: starts a run only when this expression holds."),
  approval: z.boolean().describe("Each run waits for a person before it starts."),
  debounce: keys({ key: scalar, window: duration, "max-wait": duration }).describe(
    "One run, for the last event of a burst.",
  ),
  limit: keys({ runs: scalar, per: duration, key: scalar }).describe("At most so many runs in a period."),
  inputs,
  "env-preset": oneOrMany(z.enum(PRESET_NAMES)).describe("Gives steps the variables of another CI system."),
  clone,
  repo: z.union([z.string(), keys({ name: scalar, connector: scalar })]),
  platform,
  cache,
  timeout: duration,
  barriers: oneOrMany(z.string()),
  ...agentContext,
  delegate,
  status: anything,
  default: anything,
  ...deployment,
  generate: hosted("Harness dynamic stages"),
}).meta({ id: "pipeline" });

const template = keys({ name: scalar, description: scalar, version: scalar, inputs, stage, step });

export const documentSchema = keys({
  version: scalar,
  pipeline,
  agent: pipeline,
  agents: pipeline,
  template,
  ...workflowFields,
  defaults: anything,
  ...deployment,
  infrastructure: hosted(HARNESS_CD),
  inputset: hosted("Harness input sets"),
  action: hosted("the Harness action runner"),
});

export type Document = z.infer<typeof documentSchema>;
export type PipelineDocument = z.infer<typeof pipeline>;
export type TemplateDocument = z.infer<typeof template>;
export type PlatformDocument = z.infer<typeof platform>;
