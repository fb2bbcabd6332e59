import { MONOREPO_SELECTIONS, type Repository } from "@switchyard/bus";
import { durationSetting, oneOrMany } from "@switchyard/service";
import { matchesPatterns, patternProblems } from "@switchyard/triggers";
import { z } from "zod";

const MINUTE_MS = 60_000;
const DEFAULT_DEPTH = 2;

export const repoPatternsSchema = oneOrMany(z.string()).superRefine((list, context) => {
  for (const message of list.length > 0 ? patternProblems(list) : []) context.addIssue(message);
});

export const monorepoShape = {
  fallback: z.boolean().optional(),
  depth: z.int().min(0).optional(),
  considerFile: z
    .string()
    .refine(
      (path) => path.split("/").every((part) => !/^\.{0,2}$/.test(part)),
      "must be a path from the repository's root",
    )
    .optional(),
};

/** The config file's `repositories`. */
export const repositoriesSchema = z
  .strictObject({
    cache: z
      .union([z.literal(false), durationSetting], "must be a duration, such as 30m, or false")
      .default(30 * MINUTE_MS),
    timeout: durationSetting.default(2 * MINUTE_MS),
    retryFor: durationSetting.default(24 * 60 * MINUTE_MS),
    monorepos: z
      .strictObject({
        allow: repoPatternsSchema.optional(),
        select: z.enum(MONOREPO_SELECTIONS).optional(),
        ...monorepoShape,
      })
      .optional(),
  })
  .prefault({});

export type RepositorySettings = z.infer<typeof repositoriesSchema>;

export interface Monorepo {
  select: (typeof MONOREPO_SELECTIONS)[number];
  fallback: boolean;
  depth: number;
  considerFile?: string | undefined;
}

/** `undefined` when only the config at the repository's root counts. */
export function monorepoOf(
  { path, monorepo: own }: Pick<Repository, "path" | "monorepo">,
  { monorepos }: RepositorySettings,
): Monorepo | undefined {
  const isAllowed = monorepos && (!monorepos.allow || matchesPatterns(monorepos.allow, path));
  const setsOwn = Object.values(own).some((value) => value !== undefined);
  if (own.select === "off" || !(isAllowed || setsOwn)) return undefined;
  const shared = isAllowed ? monorepos : {};
  return {
    select: own.select ?? shared.select ?? "nearest",
    fallback: own.fallback ?? shared.fallback ?? false,
    depth: own.depth ?? shared.depth ?? DEFAULT_DEPTH,
    considerFile: own.considerFile ?? shared.considerFile,
  };
}
