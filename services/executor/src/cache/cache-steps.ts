import type { CacheIdentity, CacheSpec, StepTask } from "@switchyard/bus";
import { deriveId, formatSize, messageOf } from "@switchyard/values";
import type { Ending, StageShell } from "../backends/backend.ts";
import type { ActionContext } from "../steps/actions.ts";
import { checkedArchive } from "./archive-check.ts";
import { computeKey, hashesFiles } from "./key.ts";
import { cachePaths } from "./paths.ts";
import { pack, presentRoots, rootsOf, unpack } from "./transfer.ts";

interface CacheTools {
  /** Opened on first use: a miss on a plain key needs no pod. */
  shell(): Promise<StageShell>;
  key(): Promise<string>;
  /** Pairs a restore with its save within the run. */
  slot: string;
}

interface Report {
  result: "restored" | "missed" | "saved" | "skipped";
  message: string;
}

export function restoreCache(spec: CacheSpec, context: ActionContext): Promise<Ending> {
  const { task, bus, cacheSettings } = context;
  return cacheStep("restored", spec, context, async (tools) => {
    const key = await tools.key();
    await bus.caches.noteRestore(task.runId, tools.slot, { key, hit: false });
    const identity = identityOf(task, spec, key);
    // An untrusted run may read what a trusted one saved, and never the other way round.
    const own = await bus.caches.find(identity);
    const entry = own ?? (task.trusted ? undefined : await bus.caches.find({ ...identity, trusted: true }));
    if (!entry) return { result: "missed", message: `there is no cache for the key ${key}` };
    const archive = checkedArchive(bus.caches.read(entry), entry.roots, cacheSettings.maxSize);
    await unpack(await tools.shell(), archive, { ...entry, scratchName: `restoring-${deriveId(task.stepKey)}` });
    await bus.caches.noteRestore(task.runId, tools.slot, { key, hit: true });
    return { result: "restored", message: `restored the cache ${key} (${formatSize(entry.bytes)})` };
  });
}

export function saveCache(spec: CacheSpec, context: ActionContext): Promise<Ending> {
  const { task, bus, cacheSettings } = context;
  return cacheStep("saved", spec, context, async (tools) => {
    const restored = await bus.caches.notedRestore(task.runId, tools.slot);
    const key = restored?.key ?? (await tools.key());
    if (restored?.hit && hashesFiles(spec)) return { result: "skipped", message: `the cache ${key} is up to date` };
    const identity = identityOf(task, spec, key);
    const shell = await tools.shell();
    const roots = rootsOf(shell, identity.paths);
    const present = await presentRoots(shell, roots);
    if (present.length === 0) {
      return { result: "skipped", message: `nothing to cache: there is no ${spec.paths.join(" and no ")}` };
    }
    const archive = checkedArchive(pack(shell, present), roots, cacheSettings.maxSize);
    const { bytes } = await bus.caches.save(
      { ...identity, roots, expiresAt: Date.now() + cacheSettings.expiry },
      archive,
    );
    await bus.caches.prune(cacheSettings.totalSize);
    return { result: "saved", message: `saved the cache ${key} (${formatSize(bytes)})` };
  });
}

function identityOf({ pipeline, trusted, platform, workspace }: StepTask, spec: CacheSpec, key: string): CacheIdentity {
  const paths = cachePaths(spec.paths, workspace.path);
  return { pipeline, trusted, key, paths, platform: `${platform.os ?? "any"}/${platform.arch ?? "any"}` };
}

/** Whatever goes wrong is a line in the log: a run without its cache is only slower. */
async function cacheStep(
  aim: "restored" | "saved",
  spec: CacheSpec,
  { task, control, backend, metrics }: ActionContext,
  work: (tools: CacheTools) => Promise<Report>,
): Promise<Ending> {
  let opened: Promise<StageShell> | undefined;
  const shell = (): Promise<StageShell> => (opened ??= backend.openShell(task, control));
  const say = (text: string): void => control.log.say(text);
  const key = (): Promise<string> => computeKey(spec, { shell, workspace: task.workspace.path, say });
  try {
    const { result, message } = await work({ shell, key, slot: `${task.workspace.key} ${spec.slot}` });
    say(message);
    metrics.caches.inc({ result });
  } catch (error) {
    control.leave.throwIfAborted();
    if (control.stop.aborted) return { outcome: "stopped" };
    say(`the cache was not ${aim}: ${messageOf(error)}`);
    metrics.caches.inc({ result: "failed" });
  }
  return { outcome: "succeeded", exitCode: 0 };
}
