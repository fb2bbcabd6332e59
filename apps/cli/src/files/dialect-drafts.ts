import { basename, dirname, resolve } from "node:path";
import { DIALECTS, type DialectName, dialectOfPath, joinFiles, type SourceFile } from "@switchyard/dialects";
import { isName } from "@switchyard/values";
import { EXIT, Failure } from "../failure.ts";
import type { FileDraft } from "./drafts.ts";

export const YAML_FILE = /\.ya?ml$/i;

export const stemOf = (file: string): string => (file === "-" ? "stdin" : basename(file).replace(YAML_FILE, ""));

export function namedDialect(name: string | undefined, among: DialectName[]): DialectName | undefined {
  const dialect = among.find((each) => each === name?.toLowerCase());
  if (dialect || name === undefined) return dialect;
  throw new Failure(`--dialect must be one of: ${among.join(", ")}`, EXIT.usage);
}

/** The dialect that keeps the workflows of one pipeline in this folder, as in `.woodpecker/`. */
export function dialectOfFolder(folder: string): DialectName | undefined {
  const dialect = dialectOfPath(resolve(folder, "any.yaml"));
  return dialect && DIALECTS[dialect].joinsFiles ? dialect : undefined;
}

/** A file such as `.drone.yml` has no name of its own, so its pipeline is named after the project's folder. */
function nameOf(path: string, dialect: DialectName): string {
  const full = resolve(path);
  const home = DIALECTS[dialect].homes.find((each) => `${full}/`.endsWith(`/${each.replace(/\/$/, "")}/`));
  const name = home ? basename(resolve(full, home.replace(/[^/]+/g, ".."))) : stemOf(path).replace(/^\./, "");
  return isName(name) ? name : dialect;
}

export function fileDraft({ path, text }: SourceFile, dialect: DialectName): FileDraft {
  return { file: path, linesBefore: 0, kind: "pipeline", name: nameOf(path, dialect), yaml: text, dialect };
}

/** The files, which are all in one folder, as one pipeline. */
export function folderDraft(files: SourceFile[], dialect: DialectName): FileDraft {
  const text = joinFiles(files.map((file) => ({ ...file, path: basename(file.path) })));
  return { ...fileDraft({ path: dirname(files[0]?.path ?? ""), text }, dialect), isFolder: true };
}
