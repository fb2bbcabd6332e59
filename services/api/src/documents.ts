import {
  type Bus,
  type DocumentStore,
  repositoryFileOf,
  resourceOf,
  type StoredDocument,
  type Writing,
} from "@switchyard/bus";
import { type CheckedText, checkText, RUNNING_DIALECTS } from "@switchyard/dialects";
import { type CheckedDocument, checkFile, gatherTemplates, type Problem } from "@switchyard/pipeline";
import { HttpProblem } from "@switchyard/service";
import { isName, NAME_RULE, stringifyJson } from "@switchyard/values";
import { z } from "zod";
import { type Timed, untimed } from "./check-turns.ts";
import type { ApiContext } from "./context.ts";

export type DocumentContext = Pick<ApiContext, "bus" | "settings" | "catalogue">;
export type DocumentKind = CheckedDocument["kind"];

export const dialectQuery = z.object({
  dialect: z
    .enum(RUNNING_DIALECTS)
    .optional()
    .describe("The text's format. By default its file's name and its content tell"),
  file: z.string().max(1000).optional().describe("The path of the file that the text was read from"),
});

/** How to read a text. A stored dialect that this release does not know is detected anew. */
export interface Reading {
  dialect?: string;
  file?: string;
}

export interface Draft extends Reading {
  kind: DocumentKind;
  name: string;
  yaml: string;
  owner?: string;
  writing?: Writing;
}

export interface Saved {
  name: string;
  revision: number;
  created: boolean;
  changed: boolean;
  warnings: Problem[];
}

export const storeOf = (bus: Bus, kind: DocumentKind): DocumentStore =>
  kind === "pipeline" ? bus.pipelines : bus.templates;

export function checkedDocumentName(kind: DocumentKind, name: string): string {
  const parts = name.split("@");
  if (parts.every(isName) && parts.length <= (kind === "template" ? 2 : 1)) return name;
  throw new HttpProblem(422, `a name must be ${NAME_RULE}${kind === "template" ? ", then perhaps @VERSION" : ""}`);
}

/** Checks a stored pipeline again, with the templates that it carries. */
export async function checkStored(
  { bus, settings, catalogue }: DocumentContext,
  stored: StoredDocument,
  timed: Timed = untimed,
): Promise<CheckedText> {
  const limits = { ...settings.limits, isStored: true };
  const own = new Map(Object.entries(stored.templates ?? {}));
  const load = async (name: string): Promise<string | undefined> =>
    own.get(name) ?? (await bus.templates.get(name))?.yaml;
  const templates = await timed(() => gatherTemplates(stored.yaml, load, limits));
  return timed(() => checkFile(stored.yaml, { limits, catalogue, templates }));
}

/** Checks the text against the templates as they are stored now. */
export async function checkAgainstStore(
  { bus, settings, catalogue }: DocumentContext,
  yaml: string,
  { dialect: named, file }: Reading = {},
  timed: Timed = untimed,
): Promise<CheckedText> {
  const load = async (name: string): Promise<string | undefined> =>
    name.split("@").every(isName) ? (await bus.templates.get(name))?.yaml : undefined;
  const templates = await timed(() => gatherTemplates(yaml, load, settings.limits));
  const dialect = RUNNING_DIALECTS.find((each) => each === named);
  return timed(() => checkText(yaml, { limits: settings.limits, templates, catalogue, dialect, path: file }));
}

/** An edit that says nothing of its format is read like the text that it replaces, if it can be. */
async function checkDraft(context: DocumentContext, draft: Draft): Promise<CheckedText & Pick<Reading, "file">> {
  const { kind, name, yaml, dialect, file } = draft;
  const before = dialect || file ? undefined : (await storeOf(context.bus, kind).get(name))?.source;
  const asBefore = before && (await checkAgainstStore(context, yaml, before));
  if (asBefore?.native) return { ...asBefore, file: before?.file };
  return { ...(await checkAgainstStore(context, yaml, draft)), file };
}

export function invalid(what: string, problems: Problem[]): HttpProblem {
  const [first, ...rest] = problems.filter(({ severity }) => severity === "error");
  const more = rest.length > 0 ? ` (and ${rest.length} more)` : "";
  return new HttpProblem(422, `${what}: line ${first?.line}: ${first?.message}${more}`, { problems });
}

export async function refuseIfMirrored(store: DocumentStore, name: string): Promise<void> {
  const owner = (await store.get(name))?.owner;
  const home = repositoryFileOf(owner);
  if (home)
    throw new HttpProblem(
      409,
      `"${name}" is ${home.file} of the repository ${home.repository}, so change or delete that`,
    );
  const resource = resourceOf(owner);
  if (!resource) return;
  const command = `kubectl -n ${resource.namespace} edit pipeline ${resource.name}`;
  throw new HttpProblem(409, `"${name}" mirrors a Kubernetes resource, so change or delete that: ${command}`);
}

/** Stores the draft only if it has no error, so a bad one never replaces a good one. Throws `HttpProblem`. */
export async function saveDocument(context: DocumentContext, draft: Draft): Promise<Saved> {
  const { kind, name, yaml, owner, writing } = draft;
  await refuseIfMirrored(storeOf(context.bus, kind), checkedDocumentName(kind, name));
  const { documents, problems, dialect, native, file } = await checkDraft(context, draft);
  const refusal = `the ${kind} was not stored`;
  if (problems.some(({ severity }) => severity === "error")) throw invalid(refusal, problems);
  const [document] = documents;
  if (document?.kind !== kind || documents.length > 1) {
    const found = documents.length === 1 ? `a ${document?.kind}` : `${documents.length} documents`;
    const message = `expected one ${kind} but found ${found}; "switchyard apply" stores each document of a file`;
    throw invalid(refusal, [{ line: 1, column: 1, message, severity: "error" }]);
  }
  const on = document.kind === "pipeline" && document.on !== undefined ? stringifyJson(document.on) : undefined;
  const content = { yaml: native ?? yaml, on, owner, source: dialect && { dialect, text: yaml, file } };
  return { name, ...(await storeOf(context.bus, kind).put(name, content, writing)), warnings: problems };
}
