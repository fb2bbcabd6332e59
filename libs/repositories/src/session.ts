import { type Bus, KeyringError, type Repository } from "@switchyard/bus";
import type { Catalogue } from "@switchyard/events";
import { type Connector, ForgeError } from "@switchyard/forges";
import type { PipelineLimits } from "@switchyard/pipeline";
import { newReadCache, type ReadCache, Reader } from "./reader.ts";
import type { RepositorySettings } from "./settings.ts";

/** What a process needs to work with repositories. */
export interface Context {
  bus: Bus;
  settings: RepositorySettings;
  limits: PipelineLimits;
  catalogue: Catalogue;
  cache: ReadCache | undefined;
}

export const repositoryContext = (parts: Omit<Context, "cache">): Context => ({
  ...parts,
  cache: parts.settings.cache === false ? undefined : newReadCache(parts.settings.cache),
});

export async function connectorNamed(bus: Bus, name: string | undefined): Promise<Connector | undefined> {
  if (name === undefined) return undefined;
  const stored = await bus.connectors.reveal(name).catch((error) => {
    throw error instanceof KeyringError ? new ForgeError(error.message, { retryAt: Date.now() }) : error;
  });
  if (!stored) throw new ForgeError(`there is no connector "${name}"; add it with: switchyard connectors set ${name}`);
  return { ...stored.open, ...stored.hidden };
}

/** Gives `work` a reader that gives up at the timeout, and clears up after it. */
export async function withReader<T>(
  { bus, settings, cache }: Context,
  repository: Pick<Repository, "path" | "forge" | "connector" | "cloneUrl">,
  stopping: AbortSignal,
  work: (reader: Reader) => Promise<T>,
): Promise<T> {
  const patience = new AbortController();
  const reader = new Reader(repository, await connectorNamed(bus, repository.connector), cache, patience.signal);
  const giveUp = (): void => patience.abort(new Error("no answer in time"));
  const timer = setTimeout(giveUp, settings.timeout);
  stopping.addEventListener("abort", giveUp);
  try {
    stopping.throwIfAborted();
    return await work(reader);
  } finally {
    clearTimeout(timer);
    stopping.removeEventListener("abort", giveUp);
    await reader.git.close();
  }
}
