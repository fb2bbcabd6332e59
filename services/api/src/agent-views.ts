import { agentActivitySchema, type Bus, nodesOf, type Run } from "@switchyard/bus";
import { z } from "zod";

export const agentShape = agentActivitySchema
  .omit({ v: true })
  .extend({ step: z.string(), stage: z.string(), attempt: z.int() });

export type AgentView = z.infer<typeof agentShape>;

/** What each attempt of each agent step has done through the gateway. */
export function agentViews(bus: Bus, run: Run): Promise<AgentView[]> {
  const begun = nodesOf(run.root).filter(({ node }) => node.isAgent && node.startedAt !== undefined);
  return Promise.all(
    begun.flatMap(({ node, stage }) =>
      Array.from({ length: node.attempt }, async (_, index) => {
        const attempt = index + 1;
        const { v: _v, ...activity } = await bus.agents.activityOf({
          runId: node.keptFrom ?? run.id,
          stepKey: node.key,
          attempt,
        });
        return { step: node.name, stage, attempt, ...activity };
      }),
    ),
  );
}
