import { type Expression, parseTemplate } from "@switchyard/expression";
import { deriveId } from "@switchyard/values";
import type { CachePlan, Setting, StepNode } from "../plan.ts";
import { needsHarness, type Scalar } from "../schema/common.ts";
import type { CacheDocument } from "../schema/parts.ts";
import { ANY_TEXT, fixed, matching, settingOf } from "./settings.ts";
import type { Site } from "./site.ts";
import { checkText, parseText } from "./text.ts";

const CACHED_PATH = matching('a path without ".." or wildcards', /^(?!(?:.*\/)?\.\.(?:\/|$))[^*?]+$/);

/** The fields of Drone's and CircleCI's key templates, as expressions. */
const KEY_FIELDS: Record<string, string> = {
  ".Branch": "<+trigger.branch>",
  ".Commit.Branch": "<+trigger.branch>",
  ".Tag": "<+trigger.tag>",
  ".Commit": "<+trigger.commitSha>",
  ".Commit.SHA": "<+trigger.commitSha>",
  ".Revision": "<+trigger.commitSha>",
  ".Repo": "<+trigger.repo>",
  ".Repo.Name": "<+trigger.repo>",
};

/** The steps that go before and after whatever has this cache. */
export function compileCache(
  written: CacheDocument | undefined,
  site: Site,
): { restore: StepNode[]; save: StepNode[] } {
  const isShort = Array.isArray(written);
  const document = isShort ? { path: written } : written;
  if (!document || document.disabled) return { restore: [], save: [] };
  const compilePath = (path: string, at: Site): Setting<string> | undefined => fixed(path, at, CACHED_PATH);
  const paths = [
    ...(isShort ? site : site.in("path")).each(document.path, compilePath),
    ...site.in("paths").each(document.paths, compilePath),
  ];
  if (paths.length === 0)
    site.missing(`a cache without "path" is not supported: ${needsHarness("Cache Intelligence")}`);
  site.around.stage?.cachedPaths.push(...paths);
  site.compilation.counts.caches += 1;
  const key = document.key ?? `default-${deriveId(JSON.stringify([document.path, document.paths]))}`;
  const cache: CachePlan = {
    slot: String(site.compilation.counts.caches),
    key: compileKey(key, site.in("key")),
    paths,
  };
  const step = (kind: "cache-restore" | "cache-save", name: string): StepNode[] => [
    { kind: "step", name, ids: [], after: [], action: { kind, cache } },
  ];
  return {
    restore: document.policy === "push" ? [] : step("cache-restore", "restore-cache"),
    save: document.policy === "pull" ? [] : step("cache-save", "save-cache"),
  };
}

function compileKey(key: Scalar, site: Site): CachePlan["key"] {
  const setting = (...template: (string | Expression)[]): Setting<string> =>
    settingOf(checkText(template, site), site, ANY_TEXT, "outside");
  const field = (written: string): CachePlan["key"][number] => {
    const file = /^(?:checksum|hashFiles) +["']([^"']+)["']$/.exec(written)?.[1];
    if (file) return { hashFiles: [setting(file)] };
    if (Object.hasOwn(KEY_FIELDS, written)) return setting(...parseTemplate(KEY_FIELDS[written] ?? "").template);
    site.error(`unknown {{ ${written} }}${site.hint(written, [...Object.keys(KEY_FIELDS), 'checksum "FILE"'])}`);
    return setting();
  };
  return parseText(key, site).flatMap((part) => {
    if (typeof part === "string") {
      return part
        .split(/\{\{([^{}]*)\}\}/)
        .map((piece, index) => (index % 2 === 0 ? setting(piece) : field(piece.trim())));
    }
    const isHash = part.kind === "call" && part.name === "hashFiles";
    return isHash ? { hashFiles: part.args.map((pattern) => setting(pattern)) } : setting(part);
  });
}
