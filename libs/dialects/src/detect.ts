import { DEFAULT_PIPELINE_LIMITS, readYaml } from "@switchyard/pipeline";
import { isJsonObject } from "@switchyard/values";
import type { SourceFile } from "./dialect.ts";
import { DIALECTS, type DialectName, RUNNING_DIALECTS } from "./table.ts";
import { mask } from "./toolkit/mask.ts";
import { hasNativeKey } from "./toolkit/recognise.ts";

export const dialectOfPath = (path: string, among: DialectName[] = RUNNING_DIALECTS): DialectName | undefined =>
  among.find((name) => DIALECTS[name].paths.test(path.replaceAll("\\", "/")));

/** `undefined` for a native file, wherever it is kept, and for one that nothing places. A name counts before content. */
export function detectDialect(
  { path, text }: SourceFile,
  among: DialectName[] = RUNNING_DIALECTS,
): DialectName | undefined {
  const fileLimit = DEFAULT_PIPELINE_LIMITS.pipelineBytes;
  const { documents } = readYaml(mask(text), 3 * fileLimit, { mergesLists: true, fileLimit });
  const maps = documents.map(({ value }) => value).filter(isJsonObject);
  const byContent = among.find((name) => maps.some((map) => DIALECTS[name].recognises(map)));
  if (byContent === undefined && maps.some(hasNativeKey)) return undefined;
  return dialectOfPath(path, among) ?? byContent;
}
