import type { IncomingHttpHeaders } from "node:http";
import type { RequestHeaders } from "@switchyard/forges";

const CREDENTIAL_NAME = /auth|cookie|token|signature|hmac|secret|passw|credential|session|jwt|assertion|oidc|key$|cert/;
const HARMLESS_NAMES = ["idempotency-key", "x-event-key", "ce-partitionkey"];
/** A proxy may copy the URL, with its token, into a header of any name. */
const URL_TOKEN = /[?&]token=/;

export function flatHeaders(headers: IncomingHttpHeaders): RequestHeaders {
  const flat: Record<string, string> = {};
  for (const [name, value = ""] of Object.entries(headers))
    flat[name] = Array.isArray(value) ? value.join(", ") : value;
  return flat;
}

export function withoutCredentials(
  headers: RequestHeaders,
  secrets: string[],
  credentialHeader?: string,
): RequestHeaders {
  const isSafe = (name: string, value: string): boolean =>
    name !== credentialHeader &&
    (HARMLESS_NAMES.includes(name) || !CREDENTIAL_NAME.test(name)) &&
    !URL_TOKEN.test(value) &&
    !secrets.includes(value);
  const kept: Record<string, string> = {};
  for (const [name, value] of Object.entries(headers)) if (isSafe(name, value)) kept[name] = value;
  return kept;
}
