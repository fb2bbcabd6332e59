import { isSameSecret } from "@switchyard/forges";
import type { HookRequest } from "./source.ts";

/** The token may be a bearer token, a basic password, the value of a header, or `?token=` in the URL. */
export function hasToken({ headers, urlToken }: HookRequest, secret: string, header = "x-switchyard-token"): boolean {
  const [, scheme = "", value = ""] = /^(\S+) +(.*)$/.exec(headers.authorization ?? "") ?? [];
  const isBasic = scheme.toLowerCase() === "basic";
  const authorized = isBasic
    ? Buffer.from(value, "base64")
        .toString()
        .replace(/^[^:]*:/, "")
    : value;
  // A query reads "+" as a space, and people paste base64 tokens into URLs as they are.
  const given = [authorized, headers[header], urlToken, urlToken?.replaceAll(" ", "+")];
  return given.some((token) => isSameSecret(token, secret));
}
