import { createHmac, randomUUID } from "node:crypto";
import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { inParallel, insist } from "../figures.ts";

export const SOURCE = "hub";
export const WEBHOOK_SECRET = "benchmark";
const CONNECTIONS = 64;
const MOST_TRIES = 5;

/** A signed webhook, all but its delivery id. */
export interface Webhook {
  head: string;
  body: Buffer;
}

export function webhookOf(text: string): Webhook {
  const body = Buffer.from(text);
  const headers = [
    `POST /hooks/${SOURCE} HTTP/1.1`,
    "Host: switchyard.example",
    "User-Agent: GitHub-Hookshot/5f2c1ab",
    "Accept: */*",
    "Content-Type: application/json",
    `Content-Length: ${body.length}`,
    "X-GitHub-Event: push",
    "X-GitHub-Hook-ID: 292430182",
    `X-Hub-Signature-256: sha256=${createHmac("sha256", WEBHOOK_SECRET).update(body).digest("hex")}`,
  ];
  return { head: `${headers.join("\r\n")}\r\nX-GitHub-Delivery: `, body };
}

/** One kept-alive connection. It is bare TCP because the sender shares the processors, and its cost would flatter every ratio. */
export class Sender {
  private received = "";
  private waiting: { resolve(reply: string): void; reject(error: Error): void } | undefined;

  private constructor(private readonly socket: Socket) {
    socket.setEncoding("latin1").on("data", (text: string) => this.take(text));
    socket.on("error", () => {}).on("close", () => this.waiting?.reject(new Error("the server closed a connection")));
  }

  static async open(port: number): Promise<Sender> {
    const socket = connect({ host: "127.0.0.1", port, noDelay: true });
    await once(socket, "connect");
    return new Sender(socket);
  }

  /** The whole reply, which must be a 202. After a 503 it sends again, and that time counts. */
  async send(webhook: Webhook): Promise<string> {
    const deliveryId = randomUUID();
    let reply = await this.post(webhook, deliveryId);
    for (let tries = 1; tries < MOST_TRIES && reply.startsWith("HTTP/1.1 503"); tries++)
      reply = await this.post(webhook, deliveryId);
    insist(reply.startsWith("HTTP/1.1 202"), `202, but got ${reply}`);
    return reply;
  }

  close(): void {
    this.socket.destroy();
  }

  private post({ head, body }: Webhook, deliveryId: string): Promise<string> {
    return new Promise((resolve, reject) => {
      this.waiting = { resolve, reject };
      this.socket.cork();
      this.socket.write(`${head}${deliveryId}\r\n\r\n`, "latin1");
      this.socket.write(body);
      this.socket.uncork();
    });
  }

  private take(text: string): void {
    this.received += text;
    const headEnd = this.received.indexOf("\r\n\r\n");
    const length = Number(/content-length: (\d+)/i.exec(this.received)?.[1]);
    if (headEnd < 0 || this.received.length < headEnd + 4 + length) return;
    this.waiting?.resolve(this.received);
    this.received = "";
  }
}

/** Sends `count` deliveries, going round `webhooks`. Each connection sends its next as soon as it has an answer. */
export async function flood(port: number, webhooks: Webhook[], count: number): Promise<void> {
  const senders = await Promise.all(Array.from({ length: CONNECTIONS }, () => Sender.open(port)));
  const free = [...senders];
  try {
    await inParallel(count, CONNECTIONS, async (index) => {
      const [sender, webhook] = [free.pop(), webhooks[index % webhooks.length]];
      insist(sender && webhook, "a free connection");
      await sender.send(webhook);
      free.push(sender);
    });
  } finally {
    for (const sender of senders) sender.close();
  }
}
