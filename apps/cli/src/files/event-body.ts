import { existsSync } from "node:fs";
import { type Json, messageOf, parseJson, stringifyJson } from "@switchyard/values";
import { Option } from "commander";
import { EXIT, Failure } from "../failure.ts";
import { repeated } from "../options.ts";
import { readText } from "./read-text.ts";

export const EVENT_HELP = "a JSON file, - for standard input, or an event type such as deploy";
export const FIELD_HELP = "after an event type: name=text, or name:=JSON";

export const fieldOption = (): Option =>
  new Option("--field <name=value>", `${FIELD_HELP}; repeatable`).argParser(repeated);

/** The body for `/hooks/events` that a file, or a type with fields, stands for. */
export async function eventBody(event: string, fields: string[] = []): Promise<string> {
  const isFile = event === "-" || /\/|\.json$/i.test(event) || (event.includes(".") && existsSync(event));
  if (!isFile) return stringifyJson({ event, ...Object.fromEntries(fields.map(fieldOf)) });
  if (fields.length > 0) throw new Failure("fields go with an event type, not with a file", EXIT.usage);
  const text = await readText(event);
  refuseBrokenJson(event, text);
  return text;
}

function refuseBrokenJson(file: string, text: string): void {
  try {
    JSON.parse(text);
  } catch (error) {
    const [cause = "", position] = messageOf(error).replace(/\s+/g, " ").split(" in JSON at position ");
    const before = text.slice(0, Number.parseInt(position ?? "", 10)).split("\n");
    const place = position ? `:${before.length}:${(before.at(-1)?.length ?? 0) + 1}` : "";
    throw new Failure(`${file}${place}: not valid JSON: ${cause.replace(" is not valid JSON", "")}`);
  }
}

function fieldOf(text: string): [string, Json] {
  const [, name, isJson, value = ""] = /^([^=:]+)(:?)=(.*)$/s.exec(text) ?? [];
  if (!name) throw new Failure(`"${text}" is not name=text or name:=JSON`, EXIT.usage);
  try {
    return [name, isJson ? parseJson(value) : value];
  } catch (error) {
    throw new Failure(`${name}: ${messageOf(error)}`, EXIT.usage);
  }
}
