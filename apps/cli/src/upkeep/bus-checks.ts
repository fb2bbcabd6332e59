import { setTimeout as sleep } from "node:timers/promises";
import { type Bus, type CredentialStore, KeyringError, type Survey } from "@switchyard/bus";
import { formatDuration, formatSize } from "@switchyard/values";
import { z } from "zod";
import { plural } from "../output/text.ts";
import { messagesIn } from "./direct-bus.ts";
import { type Finding, finding } from "./finding.ts";

const NEARLY_FULL = 0.8;
const LONG_WAIT_MS = 60_000;
const LOOKS = 4;
const LOOK_AGAIN_MS = 500;
/** Without one of these, no run ends. An executor's consumer has its pool's name after this. */
const WORKERS = ["matcher", "dispatcher", "executor"];

const sourcesSchema = z.record(z.string(), z.looseObject({ type: z.string(), connector: z.string().optional() }));

export function busFindings(survey: Survey, maxSize: number | undefined): Finding[] {
  const { version, streams } = survey;
  if (streams.length === 0)
    return [finding("bus", "warning", `NATS ${version} answers, but no service has run on it yet`)];
  const degraded = streams
    .filter(({ replicas, currentReplicas }) => currentReplicas < replicas)
    .map(({ name }) => name);
  const copies = Math.min(...streams.map(({ replicas }) => replicas));
  const dead = messagesIn(survey, "dead-letters");
  return [
    degraded.length > 0
      ? finding("bus", "warning", `copies are missing of ${degraded.join(", ")}; bring every NATS node back`)
      : finding(
          "bus",
          "ok",
          `NATS ${version}, ${plural(streams.length, "stream")}, ${plural(copies, "replica")} of each`,
        ),
    storageFinding(survey, maxSize),
    dead > 0
      ? finding(
          "dead letters",
          "warning",
          `${plural(dead, "message")} kept failing; "switchyard dead-letters" has the errors`,
        )
      : finding("dead letters", "ok", "none"),
  ];
}

/** Against the nearer of two limits: the account's, and `bus.maxSize`, which counts one copy of each stream. */
function storageFinding({ storage, streams }: Survey, maxSize: number | undefined): Finding {
  const shareOf = ({ usedBytes, limitBytes }: Survey["storage"]): number => (limitBytes ? usedBytes / limitBytes : 0);
  const oneCopy = { usedBytes: streams.reduce((sum, { bytes }) => sum + bytes, 0), limitBytes: maxSize };
  const nearer = shareOf(oneCopy) > shareOf(storage) ? oneCopy : storage;
  const used = `${formatSize(nearer.usedBytes)} used${nearer.limitBytes ? ` of ${formatSize(nearer.limitBytes)}` : ""}`;
  return shareOf(nearer) > NEARLY_FULL
    ? finding("bus storage", "warning", `${used}; add room, or shorten retention`)
    : finding("bus storage", "ok", used);
}

/** A worker is between two pulls now and then, so one that seems absent is looked for again. */
export async function workerFindings(upkeep: Bus["upkeep"]): Promise<Finding[]> {
  const seen: Survey["queues"] = [];
  const queuesOf = (name: string): Survey["queues"] => seen.filter(({ consumer }) => consumer.startsWith(name));
  const isThere = (name: string): boolean => queuesOf(name).some(({ isPulled }) => isPulled);
  for (let look = 0; look < LOOKS && !WORKERS.every(isThere); look++) {
    if (look > 0) await sleep(LOOK_AGAIN_MS);
    seen.push(...(await upkeep.survey()).queues);
  }
  return WORKERS.map((name) => {
    if (!isThere(name))
      return finding(name, "failed", `no ${name} is asking for work; start one, or add replicas if all are full`);
    const late = queuesOf(name).find(({ ageMs }) => ageMs > LONG_WAIT_MS);
    if (!late) return finding(name, "ok", "is taking work");
    return finding(
      name,
      "warning",
      `${late.queue} has had a message waiting for ${formatDuration(late.ageMs)}; add replicas`,
    );
  });
}

export async function keyFindings(stores: CredentialStore[]): Promise<Finding[]> {
  const faults: string[] = [];
  let count = 0;
  for (const store of stores) {
    for (const name of await store.names()) {
      count += 1;
      await store.reveal(name).catch((error) => {
        if (!(error instanceof KeyringError)) throw error;
        faults.push(`${name}: ${error.message}`);
      });
    }
  }
  if (faults.length === 0) return [finding("master key", "ok", `opens every secret and connector (${count})`)];
  return [finding("master key", "failed", `cannot open ${faults.length} of ${count}, such as ${faults[0]}`)];
}

export async function sourceFindings(sources: unknown, connectors: CredentialStore): Promise<Finding[]> {
  const stored = await connectors.names();
  return Object.entries(sourcesSchema.parse(sources)).map(([name, { type, connector }]) =>
    connector && !stored.includes(connector)
      ? finding(`source ${name}`, "failed", `its connector is not stored; run: switchyard connectors set ${connector}`)
      : finding(`source ${name}`, "ok", `${type} at /hooks/${name}`),
  );
}
