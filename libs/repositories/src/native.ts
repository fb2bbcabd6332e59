import type { Repository } from "@switchyard/bus";
import { checkFile, gatherTemplates, identify, MOST_DOCUMENTS, readYaml, splitDocuments } from "@switchyard/pipeline";
import { isName } from "@switchyard/values";
import { faultAt } from "./discover.ts";
import { brokenPipeline, type FoundPipeline, firstError, nameWithin, onOf, type ReadFile, stemOf } from "./found.ts";
import type { Context } from "./session.ts";

interface Piece {
  yaml: string;
  linesBefore: number;
}

/** The pipelines of one `.harness/` folder. Its templates serve only them, and come before stored ones. */
export async function nativePipelines(
  context: Context,
  repository: Repository,
  folder: string,
  read: ReadFile[],
): Promise<FoundPipeline[]> {
  const found: FoundPipeline[] = [];
  const broken = (file: string, message: string): FoundPipeline =>
    brokenPipeline(repository, folder, { file, message });
  const templates = new Map<string, Piece & { file: string }>();
  const files: { file: string; pieces: Piece[] }[] = [];
  for (const { path: file, text } of read) {
    if (typeof text !== "string") {
      found.push(brokenPipeline(repository, folder, text));
      continue;
    }
    const pieces = piecesOf(context, text);
    files.push({ file, pieces });
    for (const piece of text.includes("template") ? pieces : []) {
      const { kind, name } = identify(piece.yaml, stemOf(file));
      const first = templates.get(name);
      if (kind !== "template") continue;
      if (!first) templates.set(name, { ...piece, file });
      else {
        const why = `the template "${name}" is also at ${first.file}:${first.linesBefore + 1}; give each its own "name:"`;
        found.push(broken(file, faultAt(file, piece.linesBefore + 1, 1, why).message));
      }
    }
  }
  for (const { file, pieces } of files) {
    const own = await Promise.all(
      pieces.map((piece) => pipelineOf(context, repository, { folder, file }, piece, templates)),
    );
    const faulty = own.find((pipeline) => pipeline?.fault);
    found.push(...(faulty ? [faulty] : own.filter((pipeline) => pipeline !== undefined)));
  }
  return found;
}

/** A file that cannot be read stays whole, so that its documents do not each get the limits anew. */
function piecesOf({ limits }: Context, text: string): Piece[] {
  const whole = [{ yaml: text, linesBefore: 0 }];
  if (!/^---/m.test(text)) return whole;
  const { documents, problems } = readYaml(text, limits.pipelineBytes);
  return problems.length > 0 || documents.length > MOST_DOCUMENTS ? whole : splitDocuments(text);
}

/** `undefined` for a sound template. */
async function pipelineOf(
  { bus, limits, catalogue }: Context,
  repository: Repository,
  { folder, file }: Pick<FoundPipeline, "folder" | "file">,
  { yaml, linesBefore }: Piece,
  beside: ReadonlyMap<string, Piece>,
): Promise<FoundPipeline | undefined> {
  const load = async (name: string): Promise<string | undefined> =>
    (beside.get(name) ?? (await bus.templates.get(name)))?.yaml;
  const templates = await gatherTemplates(yaml, load, limits);
  const { documents, problems } = checkFile(yaml, { limits, catalogue, templates });
  const [document] = documents;
  if (!document || problems.some(({ severity }) => severity === "error")) {
    const message = firstError(problems.map((problem) => ({ ...problem, file, line: problem.line + linesBefore })));
    return brokenPipeline(repository, folder, { file, message });
  }
  if (document.kind !== "pipeline") return undefined;
  const own = document.name !== undefined && isName(document.name) ? document.name : stemOf(file);
  const carried = [...templates].filter(([name]) => beside.has(name));
  const content = { yaml, on: onOf(document), ...(carried.length > 0 && { templates: Object.fromEntries(carried) }) };
  return { name: nameWithin(repository, folder, own), folder, file, content, triggers: document.triggers };
}
