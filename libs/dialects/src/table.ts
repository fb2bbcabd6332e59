import { circleci } from "./circleci/circleci.ts";
import type { Dialect } from "./dialect.ts";
import { drone } from "./drone/drone.ts";
import { featherci } from "./featherci/featherci.ts";
import { githubActions } from "./github-actions/github-actions.ts";
import { crow, woodpecker } from "./woodpecker/woodpecker.ts";

/** A file that only its content can place goes to the first that recognises it. */
const TABLE = {
  "github-actions": githubActions,
  circleci,
  drone,
  featherci,
  crow,
  woodpecker,
} satisfies Record<string, Dialect>;

export type DialectName = keyof typeof TABLE;

export const DIALECTS: Record<DialectName, Dialect> = TABLE;

export const DIALECT_NAMES = Object.keys(TABLE) as DialectName[];

/** The dialects that run as they are. */
export const RUNNING_DIALECTS = DIALECT_NAMES.filter((name) => DIALECTS[name].runs);
