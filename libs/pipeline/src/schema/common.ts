import { type Json, WrittenNumber } from "@switchyard/values";
import { z } from "zod";

export type Scalar = string | number | boolean | WrittenNumber;

const isScalar = (value: unknown): boolean =>
  ["string", "number", "boolean"].includes(typeof value) || value instanceof WrittenNumber;

/** Any of these may hold an expression, so what it must be is checked later. */
export const scalar = z
  .custom<Scalar>(isScalar, { params: { expected: "text" } })
  .meta({ type: ["string", "number", "boolean"] });

export const anything = z.custom<Json>(() => true);

export const oneOrMany = <T extends z.ZodType>(item: T): z.ZodUnion<[T, z.ZodArray<T>]> =>
  z.union([item, z.array(item)]);

export const mapOf = <T extends z.ZodType>(item: T): z.ZodRecord<z.ZodString, T> => z.record(z.string(), item);

/**
 * A map with only these keys. All are optional, so that a faulty one can be dropped and the rest still checked.
 * The message of an unknown key carries the known ones, for the suggestion.
 */
export function keys<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodObject<{ [Key in keyof Shape]: z.ZodOptional<Shape[Key]> }, z.core.$strict> {
  const optional = Object.fromEntries(Object.entries(shape).map(([key, schema]) => [key, z.optional(schema)]));
  const error = (issue: { code?: string }): string | undefined =>
    issue.code === "unrecognized_keys" ? Object.keys(shape).join(" ") : undefined;
  return z.strictObject(optional as { [Key in keyof Shape]: z.ZodOptional<Shape[Key]> }, { error });
}

/** A key of the language that is always an error here. */
export const refused = (why: string): z.ZodNever => z.never({ error: why }).describe(`Not supported: ${why}.`);

export const needsHarness = (module: string): string => `it needs ${module}, which only Harness hosts`;

export const hosted = (module: string): z.ZodNever => refused(needsHarness(module));

export const HARNESS_CD = "Harness Continuous Delivery";

export const env = mapOf(scalar.nullable()).describe("Environment variables, also for everything inside.");

export const settings = mapOf(anything);

export const duration = scalar.describe("A duration such as 90s, 10m or 1h30m.");
