import type { LookupAddress } from "node:dns";
import { lookup } from "node:dns/promises";
import { messageOf } from "@switchyard/values";
import ipaddr from "ipaddr.js";
import { z } from "zod";

const GLOBAL_IPV6 = ipaddr.parseCIDR("2000::/3");

export const allowedHostSchema = z
  .string()
  .toLowerCase()
  .refine(
    (entry) => ipaddr.isValid(entry) || ipaddr.isValidCIDR(entry) || /^(\*\.)?[\w-]+(\.[\w-]+)*$/.test(entry),
    'must be a host name, "*.domain", an address or a range such as 10.0.0.0/8',
  );

export class AddressError extends Error {
  constructor(
    message: string,
    /** The name did not resolve, which a later try may mend. */
    readonly mayPass = false,
  ) {
    super(message);
  }
}

export type Resolver = (hostname: string) => Promise<LookupAddress[]>;

/** Keeps addresses that an event or a pipeline supplies off private, loopback and link-local hosts, unless they are allowed. */
export class AddressGuard {
  constructor(
    /** The config key that `allowed` comes from, for the message. */
    private readonly setting: string,
    private readonly allowed: readonly string[],
    private readonly resolve: Resolver = (hostname) => lookup(hostname, { all: true }),
  ) {}

  /** The addresses to connect to. Using these, and never resolving again, keeps a name from changing its answer. */
  async addressesOf({ hostname }: URL): Promise<LookupAddress[]> {
    const host = hostname.replace(/^\[|\]$/g, "");
    const isLiteral = ipaddr.isValid(host);
    const found = isLiteral ? [{ address: host, family: host.includes(":") ? 6 : 4 }] : await this.resolved(host);
    const isNamed = (entry: string): boolean =>
      entry === host || (entry.startsWith("*.") && host.endsWith(entry.slice(1)));
    const refused =
      !isLiteral && this.allowed.some(isNamed) ? undefined : found.find(({ address }) => !this.admits(address));
    if (!refused) return found;
    throw new AddressError(`${refused.address} is not a public address; allow it under ${this.setting}`);
  }

  private resolved(host: string): Promise<LookupAddress[]> {
    return this.resolve(host).catch((error) => {
      throw new AddressError(`cannot resolve ${host}: ${messageOf(error)}`, true);
    });
  }

  private admits(text: string): boolean {
    const address = ipaddr.process(text);
    const isIn = ([base, bits]: [ipaddr.IPv4 | ipaddr.IPv6, number]): boolean =>
      base.kind() === address.kind() && address.match(base, bits);
    if (address.range() === "unicast" && (address.kind() === "ipv4" || isIn(GLOBAL_IPV6))) return true;
    return this.allowed.some((entry) => {
      if (ipaddr.isValidCIDR(entry)) return isIn(ipaddr.parseCIDR(entry));
      return ipaddr.isValid(entry) && ipaddr.process(entry).toString() === address.toString();
    });
  }
}
