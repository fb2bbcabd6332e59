import { once } from "node:events";
import { realpath, rm } from "node:fs/promises";
import { connect, createServer, type Server } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { deriveId } from "@switchyard/values";

const LONGEST_SOCKET_PATH = 100;

/**
 * Holds `folder` until the returned server closes or the process dies. The lock is a listening socket: unlike a
 * process id in a file, it cannot outlive its owner, and it holds between containers that share the folder.
 */
export async function lockFolder(folder: string): Promise<Server> {
  const inside = join(await realpath(folder), "lock");
  const outside = join(tmpdir(), `switchyard-${deriveId(inside)}.lock`);
  const fits = Buffer.byteLength(inside) <= LONGEST_SOCKET_PATH;
  // Some shared file systems cannot hold a socket.
  const lock = await (fits ? take(inside).catch(() => take(outside)) : take(outside));
  if (lock) return lock;
  throw new Error(`another Switchyard is using ${folder}; stop it, or choose another --data-dir`);
}

async function take(path: string): Promise<Server | undefined> {
  for (;;) {
    const server = createServer((socket) => socket.destroy()).unref();
    try {
      await once(server.listen(path), "listening");
      return server;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EADDRINUSE") throw error;
    }
    if (await isAnswered(path)) return undefined;
    await rm(path, { force: true });
  }
}

function isAnswered(path: string): Promise<boolean> {
  const socket = connect(path);
  return once(socket, "connect")
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}
