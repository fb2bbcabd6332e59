import type { Connector } from "../forge.ts";
import { ForgeError } from "./forge-error.ts";

/** An event's text as one segment of a path. */
export function segment(text: string | number | undefined): string {
  if (text === undefined || /^\.{0,2}$/.test(String(text))) throw new ForgeError("the event names no valid place");
  return encodeURIComponent(text);
}

export const segments = (path: string): string => path.split("/").map(segment).join("/");

export function tokenOf({ token, password }: Connector): string {
  const found = (token ?? password)?.trim();
  if (!found) throw new ForgeError('the connector has no "token"');
  return found;
}
