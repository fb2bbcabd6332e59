import { type TreeEntry, unlessStatus } from "@switchyard/forges";
import { decodeText, EncodingError } from "@switchyard/values";
import { type Config, configsAmong, consideredIn, isConfigFile, isConfigFolder } from "./configs.ts";
import type { Reader } from "./reader.ts";
import type { Monorepo } from "./settings.ts";

/** What is wrong with a file. */
export interface Fault {
  file: string;
  /** Starts with `file:line:column`. */
  message: string;
}

export const faultAt = (file: string, line: number, column: number, message: string): Fault => ({
  file,
  message: `${file}:${line}:${column}: ${message}`,
});

export function textOf(file: string, bytes: Uint8Array | undefined): string | Fault {
  if (!bytes) return faultAt(file, 1, 1, "there is no such file at this commit");
  try {
    return decodeText(bytes);
  } catch (error) {
    if (error instanceof EncodingError) return faultAt(file, error.line, 1, error.message);
    throw error;
  }
}

/** The configs that count at a commit, or what is wrong with the consider file that should list them. */
export async function discover(
  reader: Reader,
  commit: string,
  monorepo: Monorepo | undefined,
): Promise<Config[] | Fault> {
  const expanded = async (entries: TreeEntry[]): Promise<Config[]> => {
    const files: TreeEntry[] = [];
    for (const entry of entries) {
      files.push(...(entry.isFolder ? await unlessStatus(404, [], reader.folder(commit, entry.path)) : [entry]));
    }
    return configsAmong(files);
  };
  if (!monorepo) return (await expanded(await reader.folder(commit, ""))).filter(({ folder }) => folder === "");
  const { considerFile } = monorepo;
  if (considerFile === undefined) return configsAmong(await reader.configFiles(commit));

  const contents = await reader.read(commit, [{ path: considerFile, isFolder: false }]);
  const text = textOf(considerFile, contents.get(considerFile));
  if (typeof text !== "string") return text;
  const listed = consideredIn(text);
  const stray = listed.find(
    ({ path }) => /(^|\/)\.{0,2}\//.test(path) || !(isConfigFile(path) || isConfigFolder(path)),
  );
  if (stray) {
    const what = `${JSON.stringify(stray.path.slice(0, 100))} is not the path of a config, such as web/.drone.yml or web/.harness`;
    return faultAt(considerFile, stray.line, 1, what);
  }
  return expanded(listed.map(({ path }) => ({ path, isFolder: !isConfigFile(path) })));
}
