import { execFile } from "node:child_process";
import { randomUUID } from "node:crypto";
import { rename, rm } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import type { AttemptId } from "@switchyard/bus";
import { deriveId } from "@switchyard/values";

/** Each run has a folder under the root, which holds one for each stage and one for each attempt. */
export const stageFolder = (root: string, runId: string, workspaceKey: string): string =>
  join(root, runId, `stage-${deriveId(workspaceKey).slice(0, 12)}`);

export const attemptFolder = (root: string, { runId, stepKey, attempt }: AttemptId): string =>
  join(root, runId, `step-${deriveId(runId, stepKey, String(attempt))}`);

export function unlessMissing(error: unknown): undefined {
  const { code } = error as NodeJS.ErrnoException;
  if (code !== "ENOENT" && code !== "ENOTDIR") throw error;
}

/** Renames it first, so that nobody finds it half removed. */
export async function removeFolder(folder: string): Promise<void> {
  const doomed = `${folder}.${randomUUID().slice(0, 8)}`;
  await rename(folder, doomed).catch(unlessMissing);
  const remove = (): Promise<void> => rm(doomed, { recursive: true, force: true, maxRetries: 2 });
  // Go's module cache, for one, is made of read-only folders.
  await remove().catch(() => promisify(execFile)("chmod", ["-R", "u+rwX", doomed]).then(remove));
}
