import {
  createInbox,
  type Msg,
  MsgHdrsImpl,
  type NatsConnection,
  PermissionViolationError,
} from "@nats-io/transport-node";
import { messageOf } from "@switchyard/values";
import { BusUnavailableError } from "./errors.ts";
import { endOfTurn } from "./turns.ts";

/** Short enough that a webhook's sender has its 503 within 4 s. */
export const REQUEST_TIMEOUT_MS = 3000;
const SWEEP_MS = 100;
const NO_RESPONDERS = 503;

interface Pending {
  subject: string;
  /** The sweep at which it has waited too long. */
  due: number;
  resolve(reply: Uint8Array): void;
  reject(error: Error): void;
}

/**
 * Requests on the hot path. The client's own has a timer, three promises and a stack trace for each; these share one
 * timer and one system call a turn. Every failure is a `BusUnavailableError`.
 */
export class Requester {
  private readonly inbox = `${createInbox()}.`;
  /** In the order sent, and so in the order that they fall due. */
  private readonly pending = new Map<string, Pending>();
  private sent = 0;
  private sweeps = 0;
  private sweeper: NodeJS.Timeout | undefined;

  constructor(private readonly nats: NatsConnection) {
    nats.subscribe(`${this.inbox}*`, { callback: (error, message) => void (error || this.answer(message)) });
    void this.watchConnection();
  }

  async ask(subject: string, data: Uint8Array, headers?: Record<string, string>): Promise<Uint8Array> {
    const fields = headers && headersOf(headers);
    await endOfTurn();
    const reply = this.inbox + (this.sent++).toString(36);
    return new Promise((resolve, reject) => {
      this.pending.set(reply, { subject, due: this.sweeps + REQUEST_TIMEOUT_MS / SWEEP_MS, resolve, reject });
      this.sweeper ??= setInterval(() => this.sweep(), SWEEP_MS);
      try {
        this.nats.publish(subject, data, { reply, headers: fields });
      } catch (error) {
        this.fail(reply, messageOf(error));
      }
    });
  }

  private answer({ subject, data, headers }: Msg): void {
    if (data.length === 0 && headers?.code === NO_RESPONDERS) this.fail(subject, "JetStream does not answer");
    this.pending.get(subject)?.resolve(data);
    this.pending.delete(subject);
  }

  private fail(reply: string, why: string): void {
    this.pending.get(reply)?.reject(new BusUnavailableError(`the bus is unavailable: ${why}`));
    this.pending.delete(reply);
  }

  // Counting sweeps, not time, lets a process that was paused read the answers that came meanwhile.
  private sweep(): void {
    this.sweeps += 1;
    for (const [reply, { due }] of this.pending) {
      if (due > this.sweeps) return;
      this.fail(reply, "timeout");
    }
    clearInterval(this.sweeper);
    this.sweeper = undefined;
  }

  private async watchConnection(): Promise<void> {
    for await (const status of this.nats.status()) {
      const error = status.type === "error" ? status.error : undefined;
      if (!(error instanceof PermissionViolationError)) continue;
      for (const [reply, { subject }] of this.pending) if (subject === error.subject) this.fail(reply, error.message);
    }
    for (const reply of this.pending.keys()) this.fail(reply, "the connection is closed");
    clearInterval(this.sweeper);
  }
}

function headersOf(given: Record<string, string>): MsgHdrsImpl {
  const fields = new MsgHdrsImpl();
  for (const [name, text] of Object.entries(given)) fields.headers.set(name, [MsgHdrsImpl.validHeaderValue(text)]);
  return fields;
}
