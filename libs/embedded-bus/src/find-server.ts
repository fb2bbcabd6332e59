import { execFile } from "node:child_process";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { messageOf } from "@switchyard/values";
import { download } from "./download.ts";
import { PINNED_VERSION, RELEASES } from "./releases.ts";

const OLDEST = { major: 2, minor: 12 };
const REMEDY = `put nats-server ${OLDEST.major}.${OLDEST.minor} or newer on PATH, or set SWITCHYARD_NATS_URL`;

/** The command that runs a recent enough nats-server: from PATH, else the cache, else a verified download. */
export async function findServer(env: NodeJS.ProcessEnv, tell: (message: string) => void): Promise<string> {
  const onPath = await versionOf("nats-server", env);
  if (onPath && isRecent(onPath)) return "nats-server";
  if (onPath) tell(`nats-server ${onPath} on PATH is older than ${OLDEST.major}.${OLDEST.minor}, so it is not used`);

  const platform = `${process.platform}-${process.arch}`;
  const cached = join(cacheFolder(env), `nats-server-${PINNED_VERSION}-${platform}`);
  if (await versionOf(cached, env)) return cached;

  const release = RELEASES[platform];
  if (!release) throw new Error(`there is no nats-server download for ${platform}: ${REMEDY}`);
  tell(`downloading nats-server ${PINNED_VERSION} to ${cached}`);
  await download(release, cached).catch((cause) => {
    throw new Error(`cannot download nats-server: ${messageOf(cause).trim()}\nInstead, ${REMEDY}.`, { cause });
  });
  return cached;
}

function cacheFolder(env: NodeJS.ProcessEnv): string {
  return resolve(env.SWITCHYARD_CACHE_DIR || join(env.XDG_CACHE_HOME || join(homedir(), ".cache"), "switchyard"));
}

async function versionOf(command: string, env: NodeJS.ProcessEnv): Promise<string | undefined> {
  const result = await promisify(execFile)(command, ["--version"], { env }).catch(() => undefined);
  return result?.stdout.match(/\d+\.\d+\.\d+/)?.[0];
}

function isRecent(version: string): boolean {
  const [major = 0, minor = 0] = version.split(".").map(Number);
  return major > OLDEST.major || (major === OLDEST.major && minor >= OLDEST.minor);
}
