import { readFile } from "node:fs/promises";
import { jetstream, jetstreamManager } from "@nats-io/jetstream";
import { type ConnectionOptions, connect, credsAuthenticator } from "@nats-io/transport-node";
import { jsonCodec } from "./jetstream/codec.ts";
import { onBus } from "./jetstream/errors.ts";
import type { BusLogger, Link } from "./jetstream/link.ts";
import { Provisioner, type StorageSettings } from "./jetstream/provisioner.ts";
import { leaveCutOffNodes } from "./jetstream/relocation.ts";
import { REQUEST_TIMEOUT_MS, Requester } from "./jetstream/requester.ts";
import type { WorkQueue } from "./jetstream/worker.ts";
import type { Keyring } from "./keyring.ts";
import { type RunNotice, runNoticeSchema } from "./messages/run.ts";
import { AgentStore } from "./stores/agents.ts";
import { AuditStore } from "./stores/audit.ts";
import { BadgeStore } from "./stores/badges.ts";
import { CacheStore } from "./stores/caches.ts";
import { CredentialStore } from "./stores/credentials.ts";
import { DeadLetterStore } from "./stores/dead-letters.ts";
import { DecisionStore } from "./stores/decisions.ts";
import { DeliveryStore } from "./stores/deliveries.ts";
import { DocumentStore } from "./stores/documents.ts";
import { EventStore } from "./stores/events.ts";
import { installationId } from "./stores/installation.ts";
import { LogStore } from "./stores/logs.ts";
import { MarkStore } from "./stores/marks.ts";
import { ReportStore } from "./stores/reports.ts";
import { RepositoryStore } from "./stores/repositories.ts";
import { RosterStore } from "./stores/rosters.ts";
import { RunInputs } from "./stores/run-inputs.ts";
import { RunStore } from "./stores/runs.ts";
import { StepStore } from "./stores/steps.ts";
import { StormStore } from "./stores/storms.ts";
import { TokenStore } from "./stores/tokens.ts";
import { type Upkeep, upkeepOf } from "./upkeep/upkeep.ts";

const DAY_MS = 86_400_000;
const OLDEST_SERVER = { major: 2, minor: 12 };

export const DEFAULT_STORAGE: StorageSettings = {
  replicas: 1,
  eventRetentionMs: 7 * DAY_MS,
  runRetentionMs: 30 * DAY_MS,
  maxQueuedMessages: 1_000_000,
};

export interface BusOptions {
  /** One or more `nats://` or `tls://` URLs, separated by commas. The first may hold `user:password@` or `token@`. */
  url: string;
  credentialsFile?: string;
  caFile?: string;
  keyring: Keyring;
  storage?: StorageSettings;
  log: BusLogger;
}

export class ServerTooOldError extends Error {}

export interface Bus {
  events: EventStore;
  decisions: DecisionStore;
  /** The last tick of each pipeline's schedules. */
  lastTicks: MarkStore;
  /** The last head of each pull request, for a forge that does not say when one moved. */
  lastHeads: MarkStore;
  pipelines: DocumentStore;
  repositories: RepositoryStore;
  /** The config file's sources as ingest last saw them, for the installing of webhooks. */
  sources: CredentialStore;
  templates: DocumentStore;
  /** Rules for agents. A rule's text stands where a pipeline has its YAML. */
  rules: DocumentStore;
  storms: StormStore;
  agents: AgentStore;
  secrets: CredentialStore;
  connectors: CredentialStore;
  tokens: TokenStore;
  audit: AuditStore;
  runs: RunStore;
  runInputs: RunInputs;
  runNotices: WorkQueue<RunNotice>;
  reports: ReportStore;
  steps: StepStore;
  logs: LogStore;
  caches: CacheStore;
  deliveries: DeliveryStore;
  deadLetters: DeadLetterStore;
  rosters: RosterStore;
  badges: BadgeStore;
  installationId: string;
  upkeep: Upkeep;
  isConnected(): boolean;
  close(): Promise<void>;
}

/** Connects once, and makes every stream and bucket that is missing. After that it reconnects without end. */
export const openBus = (options: BusOptions): Promise<Bus> => withLink(options, (link) => openStores(link, options));

/** Connects without touching any stream. */
export const openUpkeep = (options: Connection): Promise<Upkeep & Pick<Bus, "close">> =>
  withLink(options, async (link) => ({ ...upkeepOf(link), close: () => link.nats.close() }));

type Connection = Omit<BusOptions, "keyring" | "storage">;

async function withLink<T>(options: Connection, open: (link: Link) => Promise<T>): Promise<T> {
  const connection = await connectionOptions(options);
  const nats = await onBus(() => connect(connection));
  try {
    refuseOldServer(nats.info?.version ?? "");
    const timeout = REQUEST_TIMEOUT_MS;
    const manager = await onBus(() => jetstreamManager(nats, { timeout }));
    return await onBus(() =>
      open({ nats, js: jetstream(nats, { timeout }), manager, requester: new Requester(nats), log: options.log }),
    );
  } catch (error) {
    await nats.close();
    throw error;
  }
}

async function openStores(link: Link, { keyring, storage }: BusOptions): Promise<Bus> {
  const { nats } = link;
  const provisioner = new Provisioner(link, storage ?? DEFAULT_STORAGE);
  let connected = true;
  void (async (): Promise<void> => {
    for await (const { type } of nats.status()) {
      if (type === "disconnect" || type === "reconnect") connected = type === "reconnect";
    }
  })();
  void leaveCutOffNodes(link);
  const runInputs = await RunInputs.open(provisioner);
  const decisions = await DecisionStore.open(provisioner);
  const pipelines = await DocumentStore.open(provisioner, "pipelines");
  return {
    events: await EventStore.open(provisioner, decisions),
    decisions,
    lastTicks: await MarkStore.open(provisioner, "last-ticks", "forever"),
    lastHeads: await MarkStore.open(provisioner, "last-heads", "runs"),
    pipelines,
    repositories: await RepositoryStore.open(provisioner, pipelines),
    sources: await CredentialStore.open(provisioner, "source", keyring),
    templates: await DocumentStore.open(provisioner, "templates"),
    rules: await DocumentStore.open(provisioner, "rules"),
    storms: await StormStore.open(provisioner),
    agents: await AgentStore.open(provisioner, keyring),
    secrets: await CredentialStore.open(provisioner, "secret", keyring),
    connectors: await CredentialStore.open(provisioner, "connector", keyring),
    tokens: await TokenStore.open(provisioner, keyring),
    audit: await AuditStore.open(provisioner),
    runs: await RunStore.open(provisioner),
    runInputs,
    runNotices: await provisioner.workOn(
      await provisioner.log("run-notices", jsonCodec(runNoticeSchema), "events"),
      "notifier",
    ),
    reports: await ReportStore.open(provisioner),
    steps: await StepStore.open(provisioner, runInputs, keyring),
    logs: await LogStore.open(provisioner),
    caches: await CacheStore.open(provisioner),
    deliveries: await DeliveryStore.open(provisioner),
    deadLetters: await DeadLetterStore.open(provisioner),
    rosters: await RosterStore.open(provisioner),
    badges: await BadgeStore.open(provisioner),
    installationId: await installationId(provisioner),
    upkeep: upkeepOf(link),
    isConnected: () => connected && !nats.isClosed(),
    async close(): Promise<void> {
      // Acknowledgements may still be in the send buffer.
      if (connected && !nats.isClosed()) await nats.flush().catch(() => {});
      await nats.close();
    },
  };
}

async function connectionOptions({ url, credentialsFile, caFile }: Connection): Promise<ConnectionOptions> {
  const urls = url.split(",").map((each) => new URL(each.includes("://") ? each.trim() : `nats://${each.trim()}`));
  const [user, pass] = [urls[0]?.username, urls[0]?.password].map((part) => decodeURIComponent(part ?? ""));
  return {
    name: "switchyard",
    servers: urls.map(({ host }) => host),
    ...(pass ? { user, pass } : user && { token: user }),
    ...(credentialsFile && { authenticator: credsAuthenticator(await readFile(credentialsFile)) }),
    ...((caFile || urls[0]?.protocol === "tls:") && { tls: { caFile } }),
    maxReconnectAttempts: -1,
    reconnectTimeWait: 250,
    ignoreAuthErrorAbort: true,
    // Otherwise each request builds two stack traces in case it fails.
    noAsyncTraces: true,
    pingInterval: 5000,
    timeout: REQUEST_TIMEOUT_MS,
  };
}

function refuseOldServer(version: string): void {
  const [major = 0, minor = 0] = version.split(".").map(Number);
  if (major > OLDEST_SERVER.major || (major === OLDEST_SERVER.major && minor >= OLDEST_SERVER.minor)) return;
  throw new ServerTooOldError(
    `NATS ${version} is too old: Switchyard needs ${OLDEST_SERVER.major}.${OLDEST_SERVER.minor} or newer`,
  );
}
