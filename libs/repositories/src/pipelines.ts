import type { Repository } from "@switchyard/bus";
import { type DialectName, joinFiles, type SourceFile, translate } from "@switchyard/dialects";
import { deriveId } from "@switchyard/values";
import type { Config } from "./configs.ts";
import { faultAt, textOf } from "./discover.ts";
import {
  brokenPipeline,
  type FoundPipeline,
  firstError,
  HASH_LENGTH,
  nameWithin,
  onOf,
  type ReadFile,
  stemOf,
} from "./found.ts";
import { nativePipelines } from "./native.ts";
import type { Reader } from "./reader.ts";
import type { Context } from "./session.ts";

const MOST_FILES = 1000;

interface Wanted {
  repository: Repository;
  commit: string;
  configs: Config[];
  isTaken(name: string): Promise<boolean> | boolean;
}

/** Reads and checks the pipelines of these configs. Each has a name of its own. */
export async function loadPipelines(context: Context, reader: Reader, wanted: Wanted): Promise<FoundPipeline[]> {
  const { repository, commit, configs, isTaken } = wanted;
  const entries = configs.flatMap(({ files }) => files);
  const excess = entries[MOST_FILES];
  if (excess) {
    return [
      brokenPipeline(
        repository,
        "",
        faultAt(excess.path, 1, 1, `it is past the limit of ${MOST_FILES} pipeline files`),
      ),
    ];
  }
  const contents = await reader.read(commit, entries);
  const byName = new Map<string, FoundPipeline>();
  for (const config of configs) {
    const texts = config.files.map(({ path }) => ({ path, text: textOf(path, contents.get(path)) }));
    const found = config.dialect
      ? [translated(context, repository, config, config.dialect, texts)]
      : await nativePipelines(context, repository, config.folder, texts);
    for (const pipeline of found) {
      const { name, folder, file } = pipeline;
      const holder = byName.get(name)?.file ?? ((await isTaken(name)) ? "a stored pipeline" : undefined);
      if (holder === undefined) byName.set(name, pipeline);
      else {
        const other = nameWithin(repository, folder, `${stemOf(file)}-${deriveId(file).slice(0, HASH_LENGTH)}`);
        const { message } = faultAt(file, 1, 1, `its name "${name}" is that of ${holder}; give it another`);
        byName.set(other, { name: other, folder, file, fault: pipeline.fault ?? message });
      }
    }
  }
  return [...byName.values()];
}

function translated(
  { limits, catalogue }: Context,
  repository: Repository,
  { folder, path: file }: Config,
  dialect: DialectName,
  read: ReadFile[],
): FoundPipeline {
  const place = { name: nameWithin(repository, folder, dialect), folder, file };
  const files: SourceFile[] = [];
  for (const { path, text } of read) {
    if (typeof text !== "string") return { ...place, fault: text.message };
    files.push({ path, text });
  }
  const { yaml, document, problems } = translate(dialect, files, { limits, catalogue });
  if (yaml === undefined || !document) return { ...place, fault: firstError(problems) };
  const source = { dialect, text: file.endsWith("/") ? joinFiles(files) : (files[0]?.text ?? "") };
  return { ...place, content: { yaml, on: onOf(document), source }, triggers: document.triggers };
}
