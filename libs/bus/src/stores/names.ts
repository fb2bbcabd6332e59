import { isName, NAME_RULE } from "@switchyard/values";

/** A user's name as one subject token. A template's may end in `@version`. */
export function keyOfName(name: string): string {
  if (!name.split("@").every(isName)) throw new Error(`a name must be ${NAME_RULE}`);
  return name.replaceAll(".", "=").replaceAll("@", "/");
}

export const nameOfKey = (key: string): string => key.replaceAll("=", ".").replaceAll("/", "@");
