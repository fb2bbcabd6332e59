import type { Saved } from "@switchyard/api";
import { type FileDraft, placed, readingOf, refusalProblems, withoutRepeats } from "../files/drafts.ts";
import type { FileProblem } from "../output/print.ts";
import { type ApiClient, Refusal, route } from "./api-client.ts";

export interface StoredDraft extends Omit<Saved, "warnings">, Pick<FileDraft, "file" | "kind"> {}

/** Stores each draft that the server accepts. One that it refuses does not hold up the rest. */
export async function storeDrafts(
  client: ApiClient,
  all: FileDraft[],
): Promise<{ stored: StoredDraft[]; problems: FileProblem[] }> {
  const { drafts, problems } = withoutRepeats(all);
  const stored: StoredDraft[] = [];
  for (const draft of drafts) {
    const { file, kind, name, yaml } = draft;
    try {
      const call = { query: readingOf(draft), body: yaml, headers: { "content-type": "application/yaml" } };
      const { warnings, ...saved } = await client.json<Saved>("PUT", route(`${kind}s`, name), call);
      stored.push({ file, kind, ...saved });
      problems.push(...placed(draft, warnings));
    } catch (error) {
      if (!(error instanceof Refusal && [409, 413, 422].includes(error.status))) throw error;
      problems.push(...refusalProblems(draft, error.message, error.problems));
    }
  }
  return { stored, problems };
}
