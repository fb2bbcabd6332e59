import { z } from "zod";

const LARGEST_PAGE = 500;
const LIMIT_RULE = `must be a whole number from 1 to ${LARGEST_PAGE}`;

/** The query of every list. Extend it with the list's own filters. */
export const pageQuery = z.strictObject({
  limit: z.coerce.number(LIMIT_RULE).int(LIMIT_RULE).min(1, LIMIT_RULE).max(LARGEST_PAGE, LIMIT_RULE).default(50),
  cursor: z.string().optional(),
});

/** For a list that is read from a stream, whose cursor is a revision. */
export const streamPageQuery = pageQuery.extend({
  cursor: z
    .string()
    .regex(/^\d{0,15}$/, "is not one that this list gave")
    .optional()
    .transform((cursor) => (cursor ? Number(cursor) : undefined)),
});

export type PageQuery = z.infer<typeof pageQuery>;

export interface Page<T> {
  items: T[];
  /** The `cursor` of the page after this one, or null on the last. */
  next: string | null;
}

export const pageShape = <Item extends z.ZodType>(
  item: Item,
): z.ZodObject<{ items: z.ZodArray<Item>; next: z.ZodNullable<z.ZodString> }> =>
  z.object({ items: z.array(item), next: z.string().nullable() });

export const streamPage = <T>(items: T[], next: number | undefined): Page<T> => ({
  items,
  next: next?.toString() ?? null,
});

/** One page of a list that is held whole, newest first. */
export function pageOf<T>(all: Iterable<T>, ageKey: (item: T) => string, { limit, cursor }: PageQuery): Page<T> {
  const older = [...all]
    .map((item) => ({ item, key: ageKey(item) }))
    .filter(({ key }) => !cursor || key < cursor)
    .sort((one, other) => (one.key < other.key ? 1 : -1));
  const next = older.length > limit ? (older[limit - 1]?.key ?? null) : null;
  return { items: older.slice(0, limit).map(({ item }) => item), next };
}

export const bySavedAt = ({ savedAt, name }: { savedAt: string; name: string }): string => `${savedAt}_${name}`;
