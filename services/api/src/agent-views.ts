import { type AgentActivity, type Bus, nodesOf, type Run } from "@switchyard/bus";

export interface AgentView extends Omit<AgentActivity, "v"> {
  step: string;
  stage: string;
  attempt: number;
}

/** What each attempt of each agent step has done through the gateway. */
export function agentViews(bus: Bus, run: Run): Promise<AgentView[]> {
  const begun = nodesOf(run.root).filter(({ node }) => node.isAgent && node.startedAt !== undefined);
  return Promise.all(
    begun.flatMap(({ node, stage }) =>
      Array.from({ length: node.attempt }, async (_, index) => {
        const attempt = index + 1;
        const { v: _v, ...activity } = await bus.agents.activityOf({ runId: run.id, stepKey: node.key, attempt });
        return { step: node.name, stage, attempt, ...activity };
      }),
    ),
  );
}
