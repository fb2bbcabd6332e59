import type { Page, RunView } from "@switchyard/api";
import { isId } from "@switchyard/values";
import { Failure } from "../failure.ts";
import { type ApiClient, route } from "./api-client.ts";

export const RUN_ARGUMENT = ["<run>", "a run's id, or a pipeline's name for its newest run"] as const;

export async function resolveRun(client: ApiClient, given: string): Promise<string> {
  if (isId(given)) return given;
  const query = { pipeline: given, limit: 1 };
  const newest = given ? (await client.json<Page<RunView>>("GET", route("runs"), { query })).items[0] : undefined;
  if (newest) return newest.id;
  throw new Failure(`"${given}" is neither a run's id nor a pipeline that has run; "switchyard runs" lists them`);
}
