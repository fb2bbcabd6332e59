import { type Bus, KeyringError, type Repository } from "@switchyard/bus";
import { BUILT_IN_SOURCE } from "@switchyard/events";
import { type Connector, ForgeError, gitHostOf, mayHaveCredentials } from "@switchyard/forges";
import { HttpProblem } from "@switchyard/service";
import { hintFor } from "@switchyard/values";
import { type Context, connectorNamed, withReader } from "./session.ts";
import { mirror, syncRepository } from "./sync.ts";

const BRANCH_OF_AN_EMPTY_ONE = "main";

export interface Wish extends Pick<Repository, "name" | "path" | "monorepo" | "hears" | "privileged"> {
  source?: string | undefined;
  connector?: string | undefined;
  /** Read it with git at this address, and not through a forge's API. */
  gitUrl?: string | undefined;
  /** Where the forge reaches Switchyard. `false` leaves the webhooks alone. */
  publicUrl: string | false | undefined;
}

interface SourceFacts {
  name: string;
  forge?: string | undefined;
  connector?: string | undefined;
}

/** Enables a repository or replaces its settings. Each part is safe to repeat. Throws `HttpProblem` and `ForgeError`. */
export async function enableRepository(
  context: Context,
  wish: Wish,
  stopping: AbortSignal,
): Promise<Repository | undefined> {
  const { bus } = context;
  const { name, monorepo, hears, privileged, gitUrl } = wish;
  await refuseClash(bus, wish);
  const source = await sourceOf(bus, wish);
  const connectorName = wish.connector ?? (source.forge ? source.connector : undefined);
  const connector = await connectorNamed(bus, connectorName);
  if (gitUrl === undefined && !(source.forge && connector)) {
    const lack = source.forge ? 'has no "connector" to reach its forge with' : "is no forge";
    throw new HttpProblem(422, `the source "${source.name}" ${lack}, so give the repository's address with --git`);
  }
  const webhook = source.forge && connector ? webhookUrl(wish, source) : undefined;

  const access = { path: wish.path, forge: source.forge, connector: connectorName, cloneUrl: gitUrl ?? "" };
  const found = await withReader(context, access, stopping, async ({ api, git }) => {
    if (gitUrl !== undefined) return { path: wish.path, cloneUrl: gitUrl, defaultBranch: await git.defaultBranch() };
    const described = { path: wish.path, defaultBranch: undefined, ...(await api?.describe()) };
    return { ...described, cloneUrl: cloneUrlOf(described, connector ?? {}) };
  });
  // The forge answers for a repository's former path too.
  if (found.path !== wish.path) await refuseClash(bus, { ...wish, path: found.path });
  const settings = { name, ...found, source: source.name, connector: connectorName, monorepo, hears, privileged };
  for (;;) {
    const { repository: old, revision } = await bus.repositories.get(name);
    const repository: Repository = {
      ...settings,
      forge: gitUrl === undefined ? source.forge : undefined,
      defaultBranch: found.defaultBranch ?? BRANCH_OF_AN_EMPTY_ONE,
      webhook: webhook ?? old?.webhook,
      savedAt: new Date().toISOString(),
      synced: old?.synced,
    };
    if (webhook !== undefined) {
      const secret = await secretOf(bus, source.name);
      await withReader(context, { ...access, path: found.path }, stopping, async ({ api }) => {
        await api?.webhooks.install(webhook, secret);
        if (old?.webhook && old.webhook !== webhook) await api?.webhooks.remove(old.webhook);
      });
    }
    if (await bus.repositories.save(name, repository, revision)) return syncRepository(context, name, stopping);
  }
}

/** Gives the reason why its webhook is still there, if it is: a forge that is gone must not keep it enabled. */
export async function disableRepository(
  context: Context,
  repository: Repository,
  { keepWebhook, stopping }: { keepWebhook: boolean; stopping: AbortSignal },
): Promise<string | undefined> {
  const { bus } = context;
  const { name, webhook } = repository;
  while (!(await bus.repositories.save(name, undefined, (await bus.repositories.get(name)).revision)));
  // So that the stored pipelines go even if this process dies now.
  await bus.repositories.reads.sendNow(name, { v: 1, name, since: Date.now(), failures: 0 });
  await mirror(bus, name);
  if (keepWebhook || webhook === undefined) return undefined;
  const forge = repository.forge ?? (await bus.sources.describe(repository.source))?.open.forge;
  try {
    await withReader(context, { ...repository, forge }, stopping, async ({ api }) => api?.webhooks.remove(webhook));
    return undefined;
  } catch (error) {
    if (error instanceof ForgeError) return `the webhook was not removed: ${error.message}`;
    throw error;
  }
}

/** Grants name a repository by its path, and pipelines by its name, so each stands for one only. */
async function refuseClash(bus: Bus, { name, path }: Wish): Promise<void> {
  for (const other of await bus.repositories.all()) {
    const isSamePath = other.path.toLowerCase() === path.toLowerCase();
    if (isSamePath && other.name !== name) throw new HttpProblem(409, `${path} is enabled already, as "${other.name}"`);
    if (!isSamePath && other.name === name) {
      throw new HttpProblem(409, `the name "${name}" is that of ${other.path}; choose another with --name`);
    }
  }
}

async function sourceOf(bus: Bus, { source, gitUrl }: Wish): Promise<SourceFacts> {
  const name = source ?? (gitUrl === undefined ? undefined : BUILT_IN_SOURCE);
  if (name === BUILT_IN_SOURCE) return { name };
  const names = await bus.sources.names();
  const known = await Promise.all(
    names.map(async (each): Promise<SourceFacts> => ({ ...(await bus.sources.describe(each))?.open, name: each })),
  );
  const [found, other] = known.filter((each) => (name === undefined ? each.forge : each.name === name));
  if (found && !other) return found;
  if (name !== undefined) throw new HttpProblem(422, `the config file has no source "${name}"${hintFor(name, names)}`);
  throw new HttpProblem(
    422,
    found
      ? `choose the source of its webhooks with --source: ${names.join(", ")}`
      : 'the config file has no forge under "sources"; add one, or give the repository\'s address with --git',
  );
}

function webhookUrl({ publicUrl }: Wish, source: SourceFacts): string | undefined {
  if (publicUrl === false) return undefined;
  if (publicUrl !== undefined) return `${publicUrl}/hooks/${source.name}`;
  throw new HttpProblem(
    422,
    'the webhook needs an address: set "publicUrl" in the config file, or give --public-url or --no-webhook',
  );
}

async function secretOf(bus: Bus, source: string): Promise<string> {
  try {
    return (await bus.sources.reveal(source))?.hidden.secret ?? "";
  } catch (error) {
    if (!(error instanceof KeyringError)) throw error;
    throw new HttpProblem(
      409,
      `the secret of the source "${source}" cannot be opened; restart ingest with this master key`,
    );
  }
}

/** Behind a proxy a forge often names itself wrongly, and only the connector's host may get the credential. */
function cloneUrlOf({ path, cloneUrl }: { path: string; cloneUrl?: string | undefined }, connector: Connector): string {
  if (cloneUrl && mayHaveCredentials(cloneUrl, connector)) return cloneUrl;
  const host = gitHostOf(connector)?.replace(/\/+$/, "");
  if (host === undefined) throw new ForgeError('the connector has no "url"');
  const stated = cloneUrl && URL.canParse(cloneUrl) ? new URL(cloneUrl).pathname : undefined;
  return stated ? new URL(host).origin + stated : `${host}/${encodeURI(path)}.git`;
}
