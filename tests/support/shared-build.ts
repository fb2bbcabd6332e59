import { cpSync, existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { bundle } from "../../scripts/lib/bundle.js";

const FOLDER = "TEST_BUILD_FOLDER";

/** Vitest's global setup. It builds nothing, since many runs need no bundle. */
export default function setup() {
  const folder = mkdtempSync(join(tmpdir(), "switchyard-test-build-"));
  process.env[FOLDER] = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}

/** Puts the bundle in `target`. The first file of a run builds it, and later ones copy that. */
export async function provideBundle(target: string) {
  const shared = process.env[FOLDER] && join(process.env[FOLDER], "dist");
  if (shared && existsSync(shared)) return cpSync(shared, target, { recursive: true });
  await bundle(target);
  if (!shared) return;
  const copy = `${shared}-${process.pid}`;
  mkdirSync(copy, { recursive: true });
  cpSync(target, copy, { recursive: true });
  try {
    renameSync(copy, shared);
  } catch (error) {
    // Another file finished first.
    if (!existsSync(shared)) throw error;
  }
}
