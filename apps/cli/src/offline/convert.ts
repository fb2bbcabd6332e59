import { mkdir, readdir, stat, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import {
  DIALECT_NAMES,
  DIALECTS,
  type DialectName,
  detectDialect,
  type SourceFile,
  translate,
} from "@switchyard/dialects";
import { DEFAULT_PIPELINE_LIMITS, readYaml } from "@switchyard/pipeline";
import { codeOf, EXIT, Failure } from "../failure.ts";
import { namedDialect, stemOf, YAML_FILE } from "../files/dialect-drafts.ts";
import { readFiles } from "../files/drafts.ts";
import { complain, type FileProblem, hasError, print, printJson, printProblems, printStored } from "../output/print.ts";
import { inert } from "../output/text.ts";

export interface ConvertOptions {
  dialect?: string;
  json?: boolean;
}

/** What becomes one native file. */
interface Source {
  name: string;
  paths: string[];
  /** Absent when only the content can tell. */
  dialect?: DialectName;
}

interface Conversion {
  from: string[];
  dialect?: DialectName;
  yaml?: string;
  /** The file that was written, or that was there and so was not. */
  written?: string;
  kept?: string;
  problems: FileProblem[];
}

const kindOf = (path: string): Promise<"folder" | "file" | undefined> =>
  stat(path).then(
    (found) => (found.isDirectory() ? "folder" : "file"),
    () => undefined,
  );

export async function convert(path: string, options: ConvertOptions): Promise<void> {
  const named = namedDialect(options.dialect, DIALECT_NAMES);
  const isFolder = (await kindOf(path)) === "folder";
  const conversions = isFolder ? await convertFolder(path, named) : [await convertSource([path], named)];
  const problems = conversions.flatMap((each) => each.problems);
  if (hasError(problems) || conversions.some(({ kept }) => kept)) process.exitCode = EXIT.failed;
  if (options.json) return printJson({ conversions });
  printProblems(problems);
  for (const { from, yaml, written, kept } of conversions) {
    if (kept) complain(`${kept} is there already, and was left as it is`);
    else if (written) print(inert(`${written} written from ${from.join(", ")}`));
    else if (yaml) printStored(yaml);
  }
}

async function convertSource(from: string[], named: DialectName | undefined): Promise<Conversion> {
  const { files, problems } = await readFiles(from);
  const [first] = files;
  if (!first || problems.length > 0) return { from, problems };
  const dialect = named ?? detect(first);
  if (dialect) {
    const { yaml, problems: found } = translate(dialect, files);
    return { from, dialect, yaml, problems: found };
  }
  const faults = readYaml(first.text, DEFAULT_PIPELINE_LIMITS.pipelineBytes).problems;
  if (faults.length > 0) return { from, problems: faults.map((fault) => ({ file: first.path, ...fault })) };
  const message = `this is native already, or in no format that is known; name one with --dialect: ${DIALECT_NAMES.join(", ")}`;
  return { from, problems: [{ file: first.path, line: 1, column: 1, message, severity: "error" }] };
}

const detect = ({ path, text }: SourceFile): DialectName | undefined =>
  detectDialect({ path: resolve(path), text }, DIALECT_NAMES);

async function convertFolder(folder: string, named: DialectName | undefined): Promise<Conversion[]> {
  const { project, sources } = await sourcesIn(folder, named);
  if (sources.length === 0) {
    const homes = DIALECT_NAMES.flatMap((name) => DIALECTS[name].homes.slice(0, 1));
    throw new Failure(`there is nothing to convert in ${folder}: it has no YAML file, and none of ${homes.join(", ")}`);
  }
  const conversions: Conversion[] = [];
  const taken = new Set<string>();
  for (const { name, paths, dialect } of sources) {
    const conversion = await convertSource(paths, dialect);
    const unique = taken.has(name) ? `${name}-${taken.size + 1}` : name;
    taken.add(unique);
    const target = join(project, ".harness", `${unique}.yaml`);
    const outcome =
      conversion.yaml && ((await create(target, conversion.yaml)) ? { written: target } : { kept: target });
    conversions.push({ ...conversion, ...outcome });
  }
  return conversions;
}

/** The folder is a project, or a place such as `.woodpecker/` in one. In any other, each YAML file is a pipeline. */
async function sourcesIn(
  folder: string,
  named: DialectName | undefined,
): Promise<{ project: string; sources: Source[] }> {
  const sources: Source[] = [];
  let project = folder;
  for (const dialect of named ? [named] : DIALECT_NAMES) {
    const { homes, joinsFiles } = DIALECTS[dialect];
    for (const home of homes) {
      const homeFolder = home.replace(/\/?[^/]*$/, "");
      const isInside = homeFolder !== "" && resolve(folder).endsWith(`/${homeFolder}`);
      if (isInside) project = join(folder, homeFolder.replace(/[^/]+/g, ".."));
      const place = join(isInside ? project : folder, home);
      const kind = await kindOf(place);
      const paths = kind === "folder" ? await yamlFilesIn(place) : kind ? [place] : [];
      if (kind === "folder" && !joinsFiles)
        sources.push(...paths.map((path) => ({ name: stemOf(path), paths: [path], dialect })));
      else if (paths.length > 0) sources.push({ name: dialect, paths, dialect });
    }
  }
  if (sources.length > 0) return { project, sources };
  const loose = await yamlFilesIn(folder);
  return {
    project,
    sources: loose.map((path) => ({ name: stemOf(path).replace(/^\./, ""), paths: [path], dialect: named })),
  };
}

async function yamlFilesIn(folder: string): Promise<string[]> {
  const names = (await readdir(folder)).filter((name) => YAML_FILE.test(name));
  return names.sort().map((name) => join(folder, name));
}

/** False when the file is there already. */
async function create(file: string, text: string): Promise<boolean> {
  await mkdir(dirname(file), { recursive: true });
  try {
    await writeFile(file, text, { flag: "wx" });
    return true;
  } catch (error) {
    if (codeOf(error) === "EEXIST") return false;
    throw error;
  }
}
