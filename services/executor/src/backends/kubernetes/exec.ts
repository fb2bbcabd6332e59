import { on } from "node:events";
import { WebSocket } from "ws";
import { z } from "zod";
import { CommandFailed, type Printed } from "../containers/shell.ts";
import { type KubernetesApi, unreachable } from "./api.ts";

const CHANNELS = { stdin: 0, stdout: 1, stderr: 2, status: 3, close: 255 };
/** The first version that can close standard input. */
const PROTOCOL = "v5.channel.k8s.io";
const HANDSHAKE_MS = 20_000;
const MESSAGES_HELD = 16;

const statusSchema = z.object({ status: z.string(), message: z.string().optional() });

export interface ExecRequest {
  podPath: string;
  container: string;
  /** Without one, the container's own process is attached to. */
  command?: string[];
  input?: AsyncIterable<Uint8Array>;
  signals: AbortSignal[];
}

/** Runs a command in a container, as fast as its output is read. The library's `Exec` buffers without limit. */
export async function* exec(
  api: KubernetesApi,
  { podPath, container, command, input, signals }: ExecRequest,
): AsyncGenerator<Printed> {
  const streams = { container, stdin: String(input !== undefined), stdout: "true", stderr: "true" };
  const url = api.urlOf(`${podPath}/${command ? "exec" : "attach"}`, [
    ...Object.entries(streams),
    ...(command ?? []).map((word): [string, string] => ["command", word]),
  ]);
  const options = { ...(await api.connectionOptions()), handshakeTimeout: HANDSHAKE_MS } as WebSocket.ClientOptions;
  const socket = new WebSocket(url.replace(/^http/, "ws"), PROTOCOL, options);
  const hangUp = (): void => socket.terminate();
  let ownError: unknown;
  const fail = (error: unknown): void => {
    ownError ??= error;
    hangUp();
  };
  socket.on("error", () => {});
  socket.on("unexpected-response", (_request, reply) => void api.errorOf(reply).then(fail));
  if (input) socket.on("open", () => void feed(socket, input).catch(fail));
  // `on` pauses the socket while the reader is behind.
  const reading = { close: ["close"], highWaterMark: MESSAGES_HELD };
  const messages = on(socket, "message", reading as object) as AsyncIterable<[Buffer]>;
  for (const signal of signals) signal.addEventListener("abort", hangUp);
  let status = "";
  try {
    for (const signal of signals) signal.throwIfAborted();
    for await (const [message] of messages) {
      const bytes = message.subarray(1);
      if (message[0] === CHANNELS.status) status += bytes;
      else if (bytes.length > 0) yield { stream: message[0] === CHANNELS.stdout ? "stdout" : "stderr", bytes };
    }
  } catch (error) {
    throw ownError ?? unreachable(error);
  } finally {
    for (const signal of signals) signal.removeEventListener("abort", hangUp);
    hangUp();
  }
  if (ownError) throw ownError;
  if (status === "") throw unreachable("the connection to the pod was lost");
  const outcome = statusSchema.parse(JSON.parse(status));
  if (outcome.status !== "Success") throw new CommandFailed(outcome.message);
}

async function feed(socket: WebSocket, input: AsyncIterable<Uint8Array>): Promise<void> {
  // A command that stops reading says why in its status, so a failed send is no error of its own.
  const isSent = (...parts: Uint8Array[]): Promise<boolean> =>
    new Promise((resolve) => socket.send(Buffer.concat(parts), (error) => resolve(!error)));
  for await (const bytes of input) if (!(await isSent(Uint8Array.of(CHANNELS.stdin), bytes))) return;
  await isSent(Uint8Array.of(CHANNELS.close, CHANNELS.stdin));
}
