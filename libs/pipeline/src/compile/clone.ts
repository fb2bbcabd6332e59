import type { ClonePlan } from "../plan.ts";
import type { PipelineDocument } from "../schema/document.ts";
import type { CloneDocument } from "../schema/parts.ts";
import { ANY_TEXT, fixed, matching, open, PATH, STORED_NAME, wholeNumber } from "./settings.ts";
import type { Site } from "./site.ts";

const RELATIVE_PATH = matching("a folder in the workspace", /^(?!\/)(?!(?:.*\/)?\.\.(?:\/|$)).+$/);

/** The clone settings in force: a stage's keys replace the pipeline's one by one. */
export interface CloneSource {
  plan: ClonePlan;
  disabled: boolean;
}

export const NO_CLONE_SETTINGS: CloneSource = {
  disabled: false,
  plan: { merge: false, submodules: false, tags: false, lfs: false, insecure: false, trace: false },
};

export function compileRepo(repo: PipelineDocument["repo"], site: Site): CloneSource {
  const isShort = typeof repo === "string";
  const named = {
    repo: open(isShort ? repo : repo?.name, isShort ? site : site.in("name"), ANY_TEXT),
    connector: isShort ? undefined : fixed(repo?.connector, site.in("connector"), STORED_NAME),
  };
  return { disabled: false, plan: { ...NO_CLONE_SETTINGS.plan, ...named } };
}

export function compileClone(document: CloneDocument | undefined, site: Site, inherited: CloneSource): CloneSource {
  if (document === undefined) return inherited;
  if (typeof document === "boolean") return { ...inherited, disabled: !document };
  site.ignore(document, {
    clean: "a workspace starts empty",
    "set-safe-directory": "every step may use the checkout",
    "sparse-checkout-cone-mode": "sparse paths are always folders",
  });
  const base = inherited.plan;
  const sparse = site
    .in("sparse-checkout")
    .each(document["sparse-checkout"], (lines, at) =>
      lines.split("\n").flatMap((line) => (line.trim() && open(line.trim(), at, PATH)) || []),
    );
  const plan: ClonePlan = {
    repo: open(document.repo, site.in("repo"), ANY_TEXT) ?? base.repo,
    connector: fixed(document.connector, site.in("connector"), STORED_NAME) ?? base.connector,
    ref: compileRef(document.ref, site.in("ref")) ?? base.ref,
    depth: open(document.depth, site.in("depth"), wholeNumber(0)) ?? base.depth,
    merge: document.strategy === undefined ? base.merge : document.strategy === "merge",
    path: open(document.path, site.in("path"), RELATIVE_PATH) ?? base.path,
    filter:
      fixed(document.filter, site.in("filter"), matching("a git filter, such as blob:none", /^[\w:=+]+$/)) ??
      base.filter,
    sparse: sparse.length > 0 ? sparse.flat() : base.sparse,
    submodules: document.submodules ?? base.submodules,
    tags: document.tags ?? base.tags,
    lfs: document.lfs ?? base.lfs,
    insecure: document.insecure ?? base.insecure,
    trace: document.trace ?? base.trace,
  };
  return { plan, disabled: document.disabled ?? document.enabled === false };
}

function compileRef(ref: Exclude<CloneDocument, boolean>["ref"], site: Site): ClonePlan["ref"] {
  if (ref === undefined) return undefined;
  if (typeof ref !== "object" || "text" in ref) return { name: open(ref, site, ANY_TEXT) };
  const nameKey = ref.number === undefined ? "name" : "number";
  return {
    type: ref.type ?? (nameKey === "number" ? "pull-request" : undefined),
    name: open(ref[nameKey], site.in(nameKey), ANY_TEXT),
    sha: open(ref.sha, site.in("sha"), ANY_TEXT),
  };
}
