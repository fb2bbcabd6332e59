import { createWriteStream } from "node:fs";
import { rename, rm, stat } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { type Bus, hasEnded, Keyring, nodesOf, type Survey, verifyBackup } from "@switchyard/bus";
import { formatSize } from "@switchyard/values";
import { EXIT, Failure } from "../failure.ts";
import { print, remark } from "../output/print.ts";
import { plural } from "../output/text.ts";
import { loadConfig } from "../server/load-config.ts";
import { type BusOptions, messagesIn, withBus } from "./direct-bus.ts";

/** What a person would miss. A bus on which services have merely started holds none of it. */
const PRECIOUS = [
  "pipelines",
  "templates",
  "rules",
  "secrets",
  "connectors",
  "repositories",
  "tokens",
  "runs",
  "events",
];

export interface RestoreOptions extends BusOptions {
  replace?: boolean;
}

export async function backUp(file: string, options: BusOptions): Promise<void> {
  if (file === "-" && process.stdout.isTTY) throw new Failure("a backup is binary; send it to a file", EXIT.usage);
  await withBus(options, await loadConfig(options.config, []), async ({ upkeep }) => {
    if ((await upkeep.survey()).streams.length === 0) throw new Failure("Switchyard has never run on this bus");
    if (file === "-") return pipeline(upkeep.backup(), process.stdout);
    // Beside it first, so that a failure leaves the last good backup.
    const draft = `${file}.${process.pid}.part`;
    try {
      await pipeline(upkeep.backup(), createWriteStream(draft, { mode: 0o600, flush: true }));
      await rename(draft, file);
    } finally {
      await rm(draft, { force: true });
    }
    print(`${file}: ${formatSize((await stat(file)).size)}`);
  });
  remark("The master key is not in the backup. Keep it too: secrets cannot be opened without it.");
}

export async function restore(file: string, options: RestoreOptions): Promise<void> {
  if (!(await stat(file).catch(() => undefined))?.isFile()) throw new Failure(`there is no file ${file}`);
  await verifyBackup(file);
  const config = await loadConfig(options.config, []);
  await withBus({ ...options, mayCreate: true }, config, async ({ upkeep, open }) => {
    refuseUnlessFree(await upkeep.survey(), options);
    await upkeep.restore(file, config.common.bus.replicas);
    const restored = await upkeep.survey();
    const counts = ["runs", "events", "secrets"].map((name) => plural(messagesIn(restored, name), name.slice(0, -1)));
    print(`Restored ${counts.join(", ")}, with the pipelines and all else.`);
    const cancelled = await cancelRunsUnderWay(await open(new Keyring(undefined)));
    if (cancelled > 0)
      print(`${plural(cancelled, "run")} had steps under way, and will be cancelled when the services start.`);
  });
}

function refuseUnlessFree(survey: Survey, { replace }: RestoreOptions): void {
  const working = [...new Set(survey.queues.filter(({ isPulled }) => isPulled).map(({ consumer }) => consumer))];
  if (working.length > 0) throw new Failure(`services are using this bus (${working.join(", ")}); stop them all first`);
  const held = PRECIOUS.filter((name) => messagesIn(survey, name) > 0);
  if (held.length > 0 && !replace) throw new Failure(`this bus holds ${held.join(", ")}; --replace deletes them`);
}

/** Their steps may have gone on after the backup, so they can be neither adopted nor safely run again. */
async function cancelRunsUnderWay(bus: Bus): Promise<number> {
  const unended = new Set<string>();
  const follower = bus.runs.follow(({ id, status }) => void (hasEnded(status) || unended.add(id)));
  await follower.catchUp().finally(() => follower.stop());
  let cancelled = 0;
  for (const runId of unended) {
    const run = (await bus.runs.get(runId))?.value;
    const nodes = run ? nodesOf(run.root).map(({ node }) => node) : [];
    const busy = nodes.filter(({ kind, status }) => kind === "step" && (status === "queued" || status === "running"));
    if (run?.status === "waiting" && busy.length === 0) continue;
    for (const { key: stepKey, attempt } of busy) {
      // The executor that held it will never answer the stop.
      const id = { runId, stepKey, attempt };
      const held = await bus.steps.attempt(id);
      if (held) await bus.steps.saveAttempt(id, { result: { outcome: "stopped" }, ...held.value }, held.revision);
    }
    await bus.runInputs.send({ v: 1, kind: "cancel", runId, by: "a restore from backup" });
    cancelled += 1;
  }
  return cancelled;
}
