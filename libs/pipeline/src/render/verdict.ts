import type { Envelope } from "@switchyard/events";
import { EvaluationError } from "@switchyard/expression";
import type { Plan } from "../plan.ts";
import { Renderer } from "./renderer.ts";
import { Exposure } from "./world.ts";

export interface ConditionVerdict {
  holds: boolean;
  reason: string;
  /** The condition could not be evaluated. */
  isError?: boolean;
}

/** Whether the pipeline's own `if` lets this event start a run. A person's manual start is never held back. */
export function conditionVerdict(plan: Plan, event: Envelope, pipeline: string): ConditionVerdict {
  const { condition } = plan;
  if (!condition || event.manual) return { holds: true, reason: 'no "if" applies' };
  const renderer = rendererBeforeRun(plan, event, pipeline);
  try {
    const holds = renderer.holds(condition);
    return { holds, reason: `if: ${condition.source} is ${holds}${renderer.valuesRead(condition)}` };
  } catch (error) {
    if (!(error instanceof EvaluationError)) throw error;
    return { holds: false, isError: true, reason: `if: ${condition.source} failed: ${error.message}` };
  }
}

/** For what decides whether there is a run: it sees the event and the inputs. */
export function rendererBeforeRun(plan: Plan, event: Envelope, pipeline: string): Renderer {
  const tooEarly = (): never => {
    throw new EvaluationError("secrets and connectors cannot be read before a run exists");
  };
  return new Renderer({
    plan,
    event,
    exposure: new Exposure(),
    secret: tooEarly,
    connector: tooEarly,
    root: (name) => (name === "pipeline" ? { identifier: pipeline, name: pipeline } : undefined),
  });
}
