import { isJsonObject, type Json } from "@switchyard/values";

const MEMBER_LISTS = ["steps", "stages", "parallel"];
/** These hold users' own data, in which any key may stand. */
const DATA = ["with", "matrix", "inputs"];

/** Groups and loops make nodes too, so this is a loose bound. */
export const NODES_PER_STEP = 4;

/** How many stages and steps are written in a document whose shape is not known yet. */
export function countMembers(value: Json): number {
  if (Array.isArray(value)) return value.reduce<number>((sum, item) => sum + countMembers(item), 0);
  return Object.entries(isJsonObject(value) ? value : {}).reduce((sum, [key, item]) => {
    if (DATA.includes(key)) return sum;
    const own = Array.isArray(item) && MEMBER_LISTS.includes(key) ? item.length : 0;
    return sum + own + (key === "jobs" && isJsonObject(item) ? Object.keys(item).length : 0) + countMembers(item);
  }, 0);
}

export function countValues(value: Json): number {
  const items = Array.isArray(value) ? value : isJsonObject(value) ? Object.values(value) : [];
  return items.reduce<number>((sum, item) => sum + countValues(item), 1);
}

export const tooManySteps = (limit: number): string => `a run would have more than the limit of ${limit} steps`;
