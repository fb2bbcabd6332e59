import { type Bus, type DocumentStore, repositoryFileOf, resourceOf, type Writing } from "@switchyard/bus";
import { type CheckedDocument, checkFile, gatherTemplates, type Problem } from "@switchyard/pipeline";
import { HttpProblem } from "@switchyard/service";
import { isName, NAME_RULE, stringifyJson } from "@switchyard/values";
import type { ApiContext } from "./context.ts";

export type DocumentContext = Pick<ApiContext, "bus" | "settings" | "catalogue">;
export type DocumentKind = CheckedDocument["kind"];

export interface Draft {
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

/** Checks the text against the templates as they are stored now. */
export async function checkAgainstStore(
  { bus, settings, catalogue }: DocumentContext,
  yaml: string,
): Promise<ReturnType<typeof checkFile>> {
  const templates = await gatherTemplates(yaml, async (name) =>
    name.split("@").every(isName) ? (await bus.templates.get(name))?.yaml : undefined,
  );
  return checkFile(yaml, { limits: settings.limits, templates, catalogue });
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
export async function saveDocument(
  context: DocumentContext,
  { kind, name, yaml, owner, writing }: Draft,
): Promise<Saved> {
  await refuseIfMirrored(storeOf(context.bus, kind), checkedDocumentName(kind, name));
  const { documents, problems } = await checkAgainstStore(context, yaml);
  const refusal = `the ${kind} was not stored`;
  if (problems.some(({ severity }) => severity === "error")) throw invalid(refusal, problems);
  const [document] = documents;
  if (document?.kind !== kind || documents.length > 1) {
    const found = documents.length === 1 ? `a ${document?.kind}` : `${documents.length} documents`;
    const message = `expected one ${kind} but found ${found}; "switchyard apply" stores each document of a file`;
    throw invalid(refusal, [{ line: 1, column: 1, message, severity: "error" }]);
  }
  const on = document.kind === "pipeline" && document.on !== undefined ? stringifyJson(document.on) : undefined;
  return { name, ...(await storeOf(context.bus, kind).put(name, { yaml, on, owner }, writing)), warnings: problems };
}
