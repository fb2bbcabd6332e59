import type { LookupFunction } from "node:net";
import type { AddressGuard } from "./address-guard.ts";

/** A `fetch` that connects only to addresses that the guard has passed, and follows no redirect. */
export const guardedFetch =
  (guard: AddressGuard): typeof fetch =>
  async (input, init) => {
    const url = new URL(input instanceof Request ? input.url : input);
    const addresses = await guard.addressesOf(url);
    const lookup: LookupFunction = (_host, _options, done) => done(null, addresses);
    const { default: undici } = await import("undici");
    const dispatcher = new undici.Agent({ connect: { lookup, autoSelectFamily: true } });
    try {
      // The package declares the same types as Node's own fetch over again.
      return (await undici.fetch(url, { ...(init as object), redirect: "error", dispatcher })) as unknown as Response;
    } finally {
      // Waits for the body to be read.
      void dispatcher.close().catch(() => {});
    }
  };
