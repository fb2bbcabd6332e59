import type { DocumentContent, Repository } from "@switchyard/bus";
import { type DialectName, joinFiles, type SourceFile, translate } from "@switchyard/dialects";
import { type CheckedDocument, checkFile, gatherTemplates, type Problem, splitDocuments } from "@switchyard/pipeline";
import type { Trigger } from "@switchyard/triggers";
import { deriveId, isName, stringifyJson } from "@switchyard/values";
import type { Config } from "./configs.ts";
import { type Fault, faultAt, textOf } from "./discover.ts";
import type { Reader } from "./reader.ts";
import type { Context } from "./session.ts";

const LONGEST_NAME = 128;
const HASH_LENGTH = 8;
const MOST_FILES = 1000;

/** It has a `content`, a `fault`, or a reason why it is `leftOut`. */
export interface FoundPipeline {
  name: string;
  /** Its project's folder. */
  folder: string;
  /** The file, or the folder whose files form it. */
  file: string;
  content?: DocumentContent;
  triggers?: Trigger[];
  fault?: string;
  leftOut?: string;
}

interface Wanted {
  repository: Repository;
  commit: string;
  configs: Config[];
  isTaken(name: string): Promise<boolean> | boolean;
}

/** Such as `acme-app.services.web.ci`. No repository's name has a ".", so none can make another's names. */
export function nameWithin({ name }: Repository, ...paths: string[]): string {
  const parts = paths.flatMap((path) => path.split("/")).filter(Boolean);
  const whole = [name, ...parts.map((part) => part.replace(/[^\w.-]+/g, "-"))].join(".");
  if (whole.length <= LONGEST_NAME) return whole;
  return `${whole.slice(0, LONGEST_NAME - HASH_LENGTH - 1)}-${deriveId(whole).slice(0, HASH_LENGTH)}`;
}

const stemOf = (file: string): string => file.replace(/^.*\/|\.ya?ml$/gis, "").replace(/^\./, "") || "pipeline";

export const brokenPipeline = (repository: Repository, folder: string, { file, message }: Fault): FoundPipeline => ({
  name: nameWithin(repository, folder, stemOf(file)),
  folder,
  file,
  fault: message,
});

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
      : (await Promise.all(texts.map((file) => native(context, repository, config.folder, file)))).flat();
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

type ReadFile = { path: string; text: string | Fault };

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

async function native(
  { bus, limits, catalogue }: Context,
  repository: Repository,
  folder: string,
  { path: file, text }: ReadFile,
): Promise<FoundPipeline[]> {
  if (typeof text !== "string") return [brokenPipeline(repository, folder, text)];
  const isTooLarge = Buffer.byteLength(text) > limits.pipelineBytes;
  const templates = await gatherTemplates(
    isTooLarge ? "" : text,
    async (name) => (await bus.templates.get(name))?.yaml,
  );
  const found: FoundPipeline[] = [];
  for (const { yaml, linesBefore } of isTooLarge ? [{ yaml: text, linesBefore: 0 }] : splitDocuments(text)) {
    const { documents, problems } = checkFile(yaml, { limits, catalogue, templates });
    const [document] = documents;
    if (!document || problems.some(({ severity }) => severity === "error")) {
      const message = firstError(problems.map((problem) => ({ ...problem, file, line: problem.line + linesBefore })));
      return [brokenPipeline(repository, folder, { file, message })];
    }
    const own = document.name !== undefined && isName(document.name) ? document.name : stemOf(file);
    const place = { name: nameWithin(repository, folder, own), folder, file };
    found.push(
      document.kind === "pipeline"
        ? { ...place, content: { yaml, on: onOf(document) }, triggers: document.triggers }
        : { ...place, leftOut: 'a template is not read from a repository; store it with "switchyard apply"' },
    );
  }
  return found;
}

const onOf = ({ on }: Extract<CheckedDocument, { kind: "pipeline" }>): string | undefined =>
  on === undefined ? undefined : stringifyJson(on);

function firstError(problems: (Problem & { file: string })[]): string {
  const [first, ...rest] = problems.filter(({ severity }) => severity === "error");
  if (!first) return "it holds no pipeline";
  const more = rest.length > 0 ? ` (and ${rest.length} more)` : "";
  return faultAt(first.file, first.line, first.column, first.message + more).message;
}
