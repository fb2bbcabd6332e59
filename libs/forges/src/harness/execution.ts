import { present } from "@switchyard/events";
import type { JsonObject } from "@switchyard/values";
import { z } from "zod";
import { segment, tokenOf } from "../api/paths.ts";
import { type ApiHost, clientFor, repoPathOf } from "../connect.ts";
import type { Connector } from "../forge.ts";
import { maybeText } from "../shapes.ts";

const PLATFORM: ApiHost = {
  publicUrl: "https://app.harness.io",
  apiUrl: (url) => url,
  authorize: async (connector) => ({ "x-api-key": tokenOf(connector) }),
};

const ci = z.object({ repoName: maybeText, repoUrl: maybeText, branch: maybeText }).nullish();
const executionSchema = z.object({
  data: z.object({ pipelineExecutionSummary: z.object({ moduleInfo: z.object({ ci }).nullish() }) }),
});

/** The repository and branch that a Harness pipeline execution built. */
export async function executionCodebase(
  connector: Connector,
  trigger: JsonObject,
  signal: AbortSignal,
): Promise<JsonObject> {
  const query = new URLSearchParams({
    accountIdentifier: String(trigger.accountId ?? ""),
    orgIdentifier: String(trigger.orgId ?? ""),
    projectIdentifier: String(trigger.projectId ?? ""),
  });
  const path = `/pipeline/api/pipelines/execution/v2/${segment(trigger.executionId?.toString())}?${query}`;
  const { data } = await clientFor(PLATFORM, connector, undefined, signal).get(path, executionSchema);
  const built = data.pipelineExecutionSummary.moduleInfo?.ci;
  return present({ repo: built?.repoUrl ? repoPathOf(built.repoUrl) : built?.repoName, branch: built?.branch });
}
