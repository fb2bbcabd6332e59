import { Keyring } from "@switchyard/bus";
import { createLog, type HostOptions, LOG_FORMATS, LOG_LEVELS } from "@switchyard/service";
import { hintFor, messageOf } from "@switchyard/values";

/** A variable's value. Empty counts as unset, and a final newline from a mounted secret is dropped. */
export const variable = (name: string): string | undefined => process.env[name]?.trim() || undefined;

function choice<T extends string>(name: string, choices: readonly T[], fallback: T): T {
  const given = variable(name)?.toLowerCase() ?? fallback;
  const chosen = choices.find((each) => each === given);
  if (chosen) return chosen;
  throw new Error(`${name} cannot be "${given}"${hintFor(given, choices)}`);
}

export const logFromEnvironment = (...[level, format]: Parameters<typeof createLog>): HostOptions["log"] =>
  createLog(choice("SWITCHYARD_LOG_LEVEL", LOG_LEVELS, level), choice("SWITCHYARD_LOG_FORMAT", LOG_FORMATS, format));

export function keyringWith(masterKey: string | undefined): Keyring {
  const former =
    variable("SWITCHYARD_FORMER_MASTER_KEYS")
      ?.split(/[\s,]+/)
      .filter(Boolean) ?? [];
  const named = (name: string, make: () => Keyring): Keyring => {
    try {
      return make();
    } catch (cause) {
      throw new Error(`${name}: ${messageOf(cause)}`, { cause });
    }
  };
  named("SWITCHYARD_FORMER_MASTER_KEYS", () => new Keyring(undefined, former));
  return named("SWITCHYARD_MASTER_KEY", () => new Keyring(masterKey, former));
}

export function natsUrlFromEnvironment(): string | undefined {
  const urls = variable("SWITCHYARD_NATS_URL");
  const isUrl = (url: string): boolean => URL.canParse(url.includes("://") ? url.trim() : `nats://${url.trim()}`);
  if (!urls || urls.split(",").every(isUrl)) return urls;
  throw new Error("SWITCHYARD_NATS_URL must be URLs such as nats://user:password@host:4222, separated by commas");
}
