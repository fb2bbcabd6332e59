import { at, type Native, type NativeMap, unlessEmpty } from "../toolkit/native.ts";
import type { Written } from "../toolkit/written.ts";
import type { Scope } from "./scope.ts";

/** An agent's `key: value` becomes the pool's label `key-value`. One without a value asks for nothing. */
export function delegateOf(labels: [string, Written][], scope: Scope): Native[] | undefined {
  return unlessEmpty(
    labels.map(([key, written]) => {
      const value = scope.fixed(written).text();
      return at(written, value && value !== "*" ? `${key}-${value}`.replace(/[^\w.-]/g, "-") : undefined);
    }),
  );
}

/** A value for a pod's manifest, with its variables filled in. */
export function manifestOf(written: Written, scope: Scope): Native {
  if (written.isList)
    return at(
      written,
      written.items().map((item) => manifestOf(item, scope)),
    );
  if (written.isMap)
    return at(
      written,
      manifestKeys(
        written,
        written.entries().map(([key]) => key),
        scope,
      ),
    );
  const { value } = written;
  return at(written, typeof value === "boolean" || typeof value === "number" ? value : scope.fixed(written).text());
}

export const manifestKeys = (written: Written, keys: string[], scope: Scope): NativeMap =>
  Object.fromEntries(keys.map((key) => [key, manifestOf(written.get(key), scope)]));
