import type { IncomingHttpHeaders } from "node:http";
import type { RequestHeaders } from "@switchyard/forges";

const CREDENTIAL_NAME = /auth|cookie|token|signature|hmac|secret|passw|credential|session|jwt|assertion|oidc|key$|cert/;
const HARMLESS_NAMES = ["idempotency-key", "x-event-key", "ce-partitionkey"];
/** A proxy may copy the URL, with its token, into a header of any name. */
const URL_TOKEN = /[?&]token=/;

export const flatHeaders = (headers: IncomingHttpHeaders): RequestHeaders =>
  Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, [value].flat().join(", ")]));

export function withoutCredentials(
  headers: RequestHeaders,
  secrets: string[],
  credentialHeader?: string,
): RequestHeaders {
  const isSafe = ([name, value]: [string, string]): boolean =>
    name !== credentialHeader &&
    (HARMLESS_NAMES.includes(name) || !CREDENTIAL_NAME.test(name)) &&
    !URL_TOKEN.test(value) &&
    !secrets.includes(value);
  return Object.fromEntries(Object.entries(headers).filter(isSafe));
}
