import { type ServerOptions, STATUS_CODES } from "node:http";
import type { Socket } from "node:net";
import { type Duplex, Transform } from "node:stream";
import { formatDuration, formatSize } from "@switchyard/values";
import type { FastifyInstance } from "fastify";
import type { Limits } from "./limits.ts";
import { HttpProblem } from "./problems.ts";

const HEADER_BYTES = 16 * 1024;
const HEADERS_MS = 10_000;
const CHECK_MS = 1000;
/** A body up to this size is never turned away for the sake of others. */
const SMALL_BODY_BYTES = 256 * 1024;
const LARGEST_BODIES_AT_ONCE = 4;

const headersMs = ({ receiveMs }: Limits): number => Math.min(HEADERS_MS, receiveMs);

/** Node by itself lets a sender take five minutes. */
export const receivingOptions = (limits: Limits): ServerOptions => ({
  maxHeaderSize: HEADER_BYTES,
  headersTimeout: headersMs(limits),
  requestTimeout: limits.receiveMs,
  connectionsCheckingInterval: CHECK_MS,
});

/** Answers a request that never reached a route, or never got whole to it. */
export function refuseConnection(limits: Limits, { code }: NodeJS.ErrnoException, socket: Duplex): void {
  const times = `${formatDuration(headersMs(limits))} for its headers and ${formatDuration(limits.receiveMs)} in all`;
  const known: Record<string, [number, string]> = {
    ERR_HTTP_REQUEST_TIMEOUT: [408, `the request did not arrive within the limit of ${times}`],
    HPE_HEADER_OVERFLOW: [431, `the headers are larger than the limit of ${formatSize(HEADER_BYTES)}`],
  };
  const [status, detail] = known[code ?? ""] ?? [400, "the request is not valid HTTP"];
  // Node keeps the reply that is under way here, and its own handler asks the same.
  const { _httpMessage: reply } = socket as Socket & { _httpMessage?: { headersSent: boolean } };
  if (socket.writable && !reply?.headersSent) {
    const title = STATUS_CODES[status];
    const body = JSON.stringify({ type: "about:blank", title, status, detail });
    const headers = `connection: close\r\ncontent-type: application/problem+json\r\ncontent-length: ${body.length}`;
    socket.write(`HTTP/1.1 ${status} ${title}\r\n${headers}\r\n\r\n${body}`);
  }
  socket.destroy();
}

/** A body is held whole before its signature can be checked, so anyone who can connect could fill the memory. */
export function boundLargeBodies(app: FastifyInstance, bodyLimit: number): void {
  const room = LARGEST_BODIES_AT_ONCE * bodyLimit;
  let held = 0;
  app.addHook("preParsing", ({ headers }, reply, payload, done) => {
    if (!headers["transfer-encoding"] && Number(headers["content-length"] ?? 0) <= SMALL_BODY_BYTES) return done();
    let own = 0;
    const release = (): void => {
      held -= own;
      own = 0;
    };
    const meter = new Transform({
      transform(chunk: Buffer, _encoding, next): void {
        own += chunk.length;
        held += chunk.length;
        if (held <= room || own <= SMALL_BODY_BYTES) next(null, chunk);
        else {
          release();
          next(
            new HttpProblem(503, `this server holds its limit of ${formatSize(room)} of large bodies; send it again`),
          );
        }
      },
    });
    // Fastify stops listening once it has refused a body.
    meter.on("error", () => {});
    reply.raw.once("close", () => {
      payload.unpipe(meter).resume();
      meter.destroy();
      release();
    });
    done(null, payload.pipe(meter));
  });
}
