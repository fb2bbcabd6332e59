import { expressionsIn, isWithin, literalOf } from "@switchyard/expression";
import { isName, NAME_RULE, parseDuration, parseSize } from "@switchyard/values";
import { type Converter, Setting, type Text } from "../plan.ts";
import type { Scalar } from "../schema/common.ts";
import { cannotChoose } from "./references.ts";
import type { Site } from "./site.ts";
import { compileText, originAt } from "./text.ts";

const LONGEST_WAIT_MS = 365 * 86_400_000;

export const matching = (expects: string, pattern: RegExp): Converter<string> => ({
  expects,
  parse: (text) => (pattern.test(text) ? text : undefined),
});

export const wholeNumber = (least: number, most: number = 2 ** 31 - 1): Converter<number> => ({
  expects: `a whole number, ${most === 2 ** 31 - 1 ? `${least} or more` : `from ${least} to ${most}`}`,
  parse: (text) => (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most ? Number(text) : undefined),
});

/** Ignores case. `spellings` maps other names to the choices. */
export const oneOf = <T extends string>(choices: readonly T[], spellings: Record<string, T> = {}): Converter<T> => ({
  expects: `one of: ${choices.join(", ")}`,
  parse: (text) => choices.find((choice) => [text.toLowerCase(), spellings[text.toLowerCase()]].includes(choice)),
});

export const ANY_TEXT: Converter<string> = { expects: "text", parse: (text) => text };
export const SOME_TEXT = matching("text that is not empty", /\S/);
export const STORED_NAME: Converter<string> = {
  expects: NAME_RULE,
  parse: (text) => (isName(text) ? text : undefined),
};
export const ABSOLUTE_PATH = matching('an absolute path without ".."', /^(?!.*\/\.\.(?:\/|$))\/.+$/);
export const PATH = matching('a path without ".."', /^(?!(?:.*\/)?\.\.(?:\/|$)).+$/);

export const DURATION: Converter<number> = {
  expects: "a duration such as 90s, 10m or 1h30m, of a year at most",
  parse(text) {
    const milliseconds = parseDuration(text);
    return milliseconds !== undefined && milliseconds <= LONGEST_WAIT_MS ? milliseconds : undefined;
  },
};

export const SIZE: Converter<number> = { expects: "a size such as 512Mi or 2gb", parse: parseSize };

/** For a value that only the pipeline's author may decide. */
export const fixed = <T>(value: Scalar | undefined, site: Site, converter: Converter<T>): Setting<T> | undefined =>
  value === undefined ? undefined : settingOf(compileText(value, site), site, converter, "limited");

/** For a value that may come from the event. */
export const open = <T>(value: Scalar | undefined, site: Site, converter: Converter<T>): Setting<T> | undefined =>
  value === undefined ? undefined : settingOf(compileText(value, site), site, converter, "outside");

export function settingOf<T>(
  text: Text,
  site: Site,
  converter: Converter<T>,
  widest: "limited" | "outside",
): Setting<T> {
  const literal = literalOf(text.template);
  if (literal !== undefined && converter.parse(literal) === undefined) {
    site.error(`"${site.key}" must be ${converter.expects}`);
  }
  for (const expression of expressionsIn(text.template)) {
    const origin = originAt(expression, site);
    const focus = { offset: expression.at };
    if (origin === "secret") site.error(`a secret cannot be part of "${site.key}", which others can read`, focus);
    else if (!isWithin(origin, widest)) site.error(cannotChoose(`"${site.key}"`), focus);
  }
  return new Setting(site.key, text, converter);
}

/** The value of a setting that holds no expression. */
export function constantOf<T>(setting: Setting<T> | undefined): T | undefined {
  const literal = setting && literalOf(setting.text.template);
  return literal === undefined ? undefined : setting?.converter.parse(literal);
}
