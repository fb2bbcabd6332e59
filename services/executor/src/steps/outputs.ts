import { decodeText, EncodingError, formatSize } from "@switchyard/values";
import { type OutputFiles, StepFailure } from "../backends/backend.ts";
import type { Masker } from "../logs/masker.ts";

const BASE64_PREFIX = "__B64__";
const BLANK_OR_COMMENT = /[ \t]*(?:#[^\n]*)?(?:\n|$)/y;
const NAME = /[ \t]*(?:export[ \t]+)?([\w.-]+)[ \t]*=/y;
const QUOTED = /(?:"((?:[^"\\]|\\.)*)"|'([^']*)')[ \t]*(?:\n|$)/sy;
const BARE = /([^\n]*)\n?/y;
const ESCAPES: Record<string, string> = { n: "\n", r: "\r", '"': '"', "\\": "\\" };

export interface Outputs {
  plain: Record<string, string>;
  secret: Record<string, string>;
}

/** Reads both files. An output that holds a known secret is a secret output, whichever file it was written to. */
export function outputsOf(files: OutputFiles, limitBytes: number, masker: Masker): Outputs {
  if (files.plain.length + files.secret.length > limitBytes) {
    throw new StepFailure(`the step's outputs are over the limit of ${formatSize(limitBytes)}`);
  }
  const plain = parseOutputs(files.plain, "$HARNESS_OUTPUT_FILE");
  const secret = parseOutputs(files.secret, "$HARNESS_OUTPUT_SECRET_FILE");
  for (const [name, value] of plain) {
    if (!secret.has(name) && masker.maskText(value) !== value) secret.set(name, value);
    if (secret.has(name)) plain.delete(name);
  }
  return { plain: Object.fromEntries(plain), secret: Object.fromEntries(secret) };
}

/** What a step meant to keep secret, for cleaning its log, even from a file that cannot be parsed. */
export function secretsIn({ secret }: OutputFiles): string[] {
  try {
    return [...parseOutputs(secret, "").values()];
  } catch (error) {
    if (!(error instanceof StepFailure)) throw error;
    return secret
      .toString()
      .split("\n")
      .map((line) => line.replace(/^[\w.-]+=/, ""));
  }
}

/** Dotenv lines. A problem names its line and never quotes it, since it may be secret. */
export function parseOutputs(bytes: Buffer, file: string): Map<string, string> {
  const text = decode(bytes, file).replaceAll("\r\n", "\n");
  const outputs = new Map<string, string>();
  let offset = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = offset;
    const found = pattern.exec(text);
    if (found) offset = pattern.lastIndex;
    return found;
  };
  while (offset < text.length) {
    if (take(BLANK_OR_COMMENT)) continue;
    const name = take(NAME)?.[1];
    if (!name) {
      const line = text.slice(0, offset).split("\n").length;
      throw new StepFailure(`line ${line} of ${file} is not KEY=value; quote a value that has several lines`);
    }
    const quoted = take(QUOTED);
    const unescaped = quoted?.[1]?.replace(/\\(.)/gs, (whole, character: string) => ESCAPES[character] ?? whole);
    const value = unescaped ?? quoted?.[2] ?? take(BARE)?.[1] ?? "";
    const isEncoded = value.startsWith(BASE64_PREFIX);
    outputs.set(name, isEncoded ? Buffer.from(value.slice(BASE64_PREFIX.length), "base64").toString() : value);
  }
  return outputs;
}

function decode(bytes: Buffer, file: string): string {
  try {
    return decodeText(bytes);
  } catch (error) {
    if (error instanceof EncodingError) throw new StepFailure(`${file} cannot be read: ${error.message}`);
    throw error;
  }
}
