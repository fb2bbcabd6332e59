import { compile, type ZodType } from "zod";

const compiledSchemas = new WeakMap<ZodType, ZodType>();

/** The same schema with zod's generated fast path, which is built when it is first asked for. */
export function compiled<T>(schema: ZodType<T>): ZodType<T> {
  const known = compiledSchemas.get(schema) as ZodType<T> | undefined;
  if (known) return known;
  const fast = compile(schema);
  compiledSchemas.set(schema, fast);
  return fast;
}
