import { classRegex, escapeRegex } from "@switchyard/expression";
import { quote } from "../toolkit/native.ts";
import { expressionOf, type Term } from "./logic.ts";

/** Gives the native expression for an operation on `subject`. Throws `Unsupported`. */
type Operation = (subject: string, args: Term[]) => string;

export class Unsupported extends Error {}

const GLOB_TOKEN = /\\.|\[[!^]?(?:\\.|[^\]\\]){1,100}\]|./gsu;

const replaced = (subject: string, regex: string, replacement = ""): string =>
  `${subject}.replaceFirst(${quote(regex)}, ${quote(replacement)})`;

const orDefault: Operation = (subject, [other = ""]) => `(${subject} == '' ? ${expressionOf(other)} : ${subject})`;

const ifSet: Operation = (subject, [other = ""]) => `(${subject} == '' ? '' : ${expressionOf(other)})`;

const firstLetter =
  (method: string): Operation =>
  (subject) =>
    `${subject}.charAt(0).${method}().concat(${subject}.substring(1))`;

const trimming =
  (star: string, around: (glob: string) => [regex: string, kept?: string]): Operation =>
  (subject, [glob]) =>
    replaced(subject, ...around(globRegex(known(glob), star)));

/** Unlike bash, envsubst looks for plain text here. */
const replacing =
  (before: string, after: string): Operation =>
  (subject, [old, replacement]) =>
    replaced(subject, before + escapeRegex(known(old)) + after, known(replacement).replace(/[\\$]/g, "\\$&"));

export const OPERATIONS: Record<string, Operation> = {
  length: (subject) => `${subject}.length().toString()`,
  "^": firstLetter("toUpperCase"),
  ",": firstLetter("toLowerCase"),
  "^^": (subject) => `${subject}.toUpperCase()`,
  ",,": (subject) => `${subject}.toLowerCase()`,
  "=": orDefault,
  ":=": orDefault,
  "-": orDefault,
  ":-": orDefault,
  "?": (subject) => subject,
  ":?": (subject) => subject,
  "+": ifSet,
  ":+": ifSet,
  "#": trimming(".*?", (glob) => [`(?s)^${glob}`]),
  "##": trimming(".*", (glob) => [`(?s)^${glob}`]),
  "%": trimming(".*", (glob) => [`(?s)^(.*)${glob}$`, "$1"]),
  "%%": trimming(".*", (glob) => [`(?s)${glob}$`]),
  "/": replacing("", ""),
  "/#": replacing("^", ""),
  "/%": replacing("", "$"),
  "//": (subject, [old = "", replacement = ""]) =>
    `${subject}.replace(${expressionOf(old)}, ${expressionOf(replacement)})`,
  ":": substring,
};

function substring(subject: string, [from, length]: Term[]): string {
  const start = wholeNumber(from);
  const rest = start < 0 ? replaced(subject, `(?s)^.*(.{${-start}})$`, "$1") : subject;
  const skipped = Math.max(0, start);
  if (length === undefined) return start < 0 ? rest : `${rest}.substring(${skipped})`;
  const count = wholeNumber(length);
  if (count >= 0) return `${rest}.substring(${skipped}, ${skipped + count})`;
  return replaced(`${rest}.substring(${skipped})`, `(?s).{0,${-count}}$`);
}

function globRegex(glob: string, star: string): string {
  return glob.replace(GLOB_TOKEN, (token) => {
    if (token === "*") return star;
    if (token === "?") return ".";
    return token.length > 2 && token.startsWith("[") ? classRegex(token) : escapeRegex(token.replace(/^\\(?=.)/s, ""));
  });
}

function known(term: Term = ""): string {
  if (typeof term === "string") return term;
  throw new Unsupported("this operation cannot take a value of the event as an argument");
}

function wholeNumber(term: Term | undefined): number {
  const text = known(term).trim();
  if (/^(?:\d{0,9}|-\d{1,3})$/.test(text)) return Number(text);
  throw new Unsupported("a position or length must be a whole number");
}
