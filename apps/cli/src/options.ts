import { InvalidArgumentError, Option } from "commander";

export const wholeNumber =
  (least: number, most: number) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };

/** Gathers a repeated `NAME=VALUE`. */
export function pairs(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const at = text.indexOf("=");
  if (at < 1) throw new InvalidArgumentError("It must be NAME=VALUE.");
  return { ...earlier, [text.slice(0, at)]: text.slice(at + 1) };
}

export const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];

export const configOption = (): Option => new Option("--config <file>", "the config file").env("SWITCHYARD_CONFIG");

export const executorOption = (): Option =>
  new Option("--executor <backend>", "where steps run: process, docker or kubernetes").default("process");

export const inputOption = (): Option =>
  new Option("-i, --input <name=value>", "an input of a manual start; repeatable").argParser(pairs);

export const MOMENT_HELP = "a duration before now such as 24h, or an ISO 8601 date or time";

export const dialectOption = (names = "woodpecker, crow, drone or featherci"): Option =>
  new Option("--dialect <name>", `the files' format: ${names} (default: their names and content tell)`);
