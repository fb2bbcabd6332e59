import { isName, NAME_RULE } from "@switchyard/values";

const isWholeName = (name: string): boolean => name.split("@").every(isName);

/** A user's name as one subject token. A template's may end in `@version`. */
export function keyOfName(name: string): string {
  if (!isWholeName(name)) throw new Error(`a name must be ${NAME_RULE}`);
  return name.replaceAll(".", "=").replaceAll("@", "/");
}

export const nameOfKey = (key: string): string => key.replaceAll("=", ".").replaceAll("/", "@");

export const isKeyOfName = (key: string): boolean => !key.includes(".") && isWholeName(nameOfKey(key));
