import { compiled } from "@switchyard/events";
import { parseJson, stringifyJson } from "@switchyard/values";
import type { z } from "zod";
import { type Codec, textOf } from "./codec.ts";

/** For records that hold users' JSON: numbers keep their written text. Depth was bounded where it came in. */
export function losslessCodec<T>(schema: z.ZodType<T>): Codec<T> {
  return {
    encode: (value) => Buffer.from(stringifyJson(value)),
    decode: (bytes) => compiled(schema).parse(parseJson(textOf(bytes), Number.POSITIVE_INFINITY)),
  };
}
