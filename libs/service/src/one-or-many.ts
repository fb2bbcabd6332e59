import { z } from "zod";
import { check } from "./issues.ts";

/** A setting that is one item or a list of them, as a list. A lone item's fault is reported at the key itself. */
export const oneOrMany = <Item>(item: z.ZodType<Item>): z.ZodType<Item[]> =>
  z.unknown().transform((value, context) => {
    const result = check(Array.isArray(value) ? z.array(item) : item.transform((only) => [only]), value);
    if (!result.issues) return result.data;
    for (const { path, message, expected } of result.issues) {
      context.addIssue(
        expected ? { code: "invalid_type", expected, path, message } : { code: "custom", path, message },
      );
    }
    return z.NEVER;
  });
