import type { Bus } from "@switchyard/bus";
import type { Source } from "./sources/source.ts";

/** Keeps each source's forge, connector and secret where `repos add` finds them, and forgets sources that are gone. */
export async function announceSources({ sources: stored }: Bus, sources: Map<string, Source>): Promise<void> {
  for (const name of await stored.names()) if (!sources.has(name)) await stored.delete(name);
  for (const [name, { forge, connector, secrets }] of sources) {
    const open = { ...(forge && { forge }), ...(connector && { connector }) };
    await stored.put(name, { open, hidden: forge ? { secret: secrets[0] ?? "" } : {}, only: {} });
  }
}
