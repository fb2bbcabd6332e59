export { type CheckedDocument, type CheckOptions, checkFile } from "./check.ts";
export { countSteps } from "./compile/strategy.ts";
export { checkInputs } from "./inputs.ts";
export { expandMatrix } from "./matrix.ts";
export { MOST_DOCUMENTS } from "./open-documents.ts";
export { allEnv } from "./origins.ts";
export type {
  Action,
  AgentPlan,
  ClonePlan,
  Command,
  FailureAction,
  GroupNode,
  Input,
  LoopNode,
  Material,
  McpServerPlan,
  Plan,
  PlanNode,
  StepNode,
  StormControl,
} from "./plan.ts";
export { PRESETS, type PresetName } from "./presets.ts";
export {
  DEFAULT_PIPELINE_LIMITS,
  type Focus,
  type Path,
  type PipelineLimits,
  type Position,
  type Problem,
} from "./problem.ts";
export { Renderer, type Resolved, type Variable } from "./render/renderer.ts";
export { conditionVerdict, rendererBeforeRun } from "./render/verdict.ts";
export { type Connector, Exposure, type World } from "./render/world.ts";
export { pipelineJsonSchema } from "./schema/json-schema.ts";
export { gatherTemplates } from "./used-templates.ts";
export { BUILT_IN_VARIABLES, type BuiltInVariable, type NodeField, type PipelineField } from "./vocabulary.ts";
export { identify } from "./yaml/identify.ts";
export { readYaml, type YamlDocument } from "./yaml/read.ts";
export { splitDocuments } from "./yaml/split.ts";
