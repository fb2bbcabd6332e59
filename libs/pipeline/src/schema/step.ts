import { z } from "zod";
import { anything, env, HARNESS_CD, hosted, keys, mapOf, oneOrMany, type Scalar, scalar, settings } from "./common.ts";
import { agentContext, approval, cloneFields, container, controls, templateUse } from "./parts.ts";

const runFields = {
  script: oneOrMany(scalar).describe("Without a script, the image's entrypoint runs."),
  shell: z.enum(["sh", "bash", "python", "powershell", "pwsh"]),
  container,
  env,
  with: settings.describe("Settings, passed as PLUGIN_* variables."),
  output: z
    .array(z.union([z.string(), keys({ name: z.string(), mask: z.boolean(), scope: z.string() })]))
    .describe("Variables of the script to keep as outputs."),
  report: anything,
  delegate: anything,
};

const agentFields = {
  task: scalar.describe("What the agent is to do: text, or a file such as ./task.md."),
  max_turns: scalar,
  max_tokens: scalar.describe("The budget for all turns, input and output together."),
  connector: scalar.describe("The connector of the model."),
  model: scalar,
  redact: z.enum(["secrets", "personal"]).describe("personal also hides e-mail addresses and the like from the model."),
  ...agentContext,
};
const run = z.union([scalar, keys(runFields)]).meta({ id: "run" });
const agent = z.union([z.string(), keys({ ...runFields, ...agentFields, uses: z.string() })]);
const testSwitch = keys({ disabled: z.boolean(), concurrency: scalar });

const stepFields = {
  ...controls,
  run,
  background: run,
  "run-test": keys({ ...runFields, match: oneOrMany(z.string()), intelligence: testSwitch, splitting: testSwitch }),
  agent,
  ...agentFields,
  with: settings,
  services: mapOf(container).describe("Containers that only this step can reach, and that end with it."),
  clone: keys(cloneFields),
  approval,
  barrier: keys({ name: z.string() }).describe("Waits until every step with this barrier has reached it."),
  template: templateUse,
  action: hosted("the Harness action runner"),
  uses: hosted("the Harness action runner"),
  queue: hosted(HARNESS_CD),
  iacm: hosted("Harness Infrastructure as Code Management"),
};

export type GroupDocument<Key extends string, Item> = Item[] | ({ parallel?: Scalar } & { [Name in Key]?: Item[] });

export type StepFields = Partial<z.infer<z.ZodObject<typeof stepFields>>> & {
  group?: GroupDocument<"steps", StepDocument>;
  parallel?: GroupDocument<"steps", StepDocument>;
};
export type StepDocument = string | StepFields;
export type RunDocument = Partial<z.infer<z.ZodObject<typeof runFields>>>;

export const groupLimit = scalar.describe("How many may run at once.");

export const step: z.ZodType<StepDocument> = z
  .lazy(() => {
    const group = z.union([z.array(step), keys({ steps: z.array(step), parallel: groupLimit })]);
    return z.union([z.string(), keys({ ...stepFields, group, parallel: group })]);
  })
  .describe("A script, or a step with its settings.")
  .meta({ id: "step" });
