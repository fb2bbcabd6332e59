import { type MsgHdrs, MsgHdrsImpl } from "@nats-io/transport-node";
import { z } from "zod";
import { jsonCodec } from "./codec.ts";
import { onBus } from "./errors.ts";
import type { Link } from "./link.ts";
import { apiErrorSchema } from "./publish.ts";
import { endOfTurn } from "./turns.ts";

const NO_MESSAGE_FOUND = 10037;

export type Query = { seq: number; next_by_subj?: string } | { last_by_subj: string } | { start_time: string };

export interface FoundMessage {
  subject: string;
  seq: number;
  data: Uint8Array;
  headers: MsgHdrs | undefined;
}

const answer = jsonCodec(
  z.object({
    message: z
      .object({ subject: z.string(), seq: z.number(), hdrs: z.string().optional(), data: z.string().optional() })
      .optional(),
    error: apiErrorSchema.optional(),
  }),
);

/**
 * Reads single messages from a stream's leader. The client's own call decodes base64 in JavaScript and throws for
 * each miss, which made up much of a run's cost.
 */
export class Reader {
  /** Only reads that have not been sent are shared: one in flight may predate the caller's write. */
  private readonly unsent = new Map<string, Promise<FoundMessage | undefined>>();

  constructor(
    private readonly link: Link,
    private readonly stream: string,
  ) {}

  read(query: Query): Promise<FoundMessage | undefined> {
    const body = JSON.stringify(query);
    const reading = this.unsent.get(body) ?? onBus(() => this.ask(body));
    this.unsent.set(body, reading);
    return reading;
  }

  private async ask(body: string): Promise<FoundMessage | undefined> {
    // This runs just before the request goes out.
    void endOfTurn().then(() => this.unsent.delete(body));
    const reply = await this.link.requester.ask(`$JS.API.STREAM.MSG.GET.${this.stream}`, Buffer.from(body));
    const { message, error } = answer.decode(reply);
    if (error?.err_code === NO_MESSAGE_FOUND) return undefined;
    if (error || !message) throw new Error(error?.description ?? "an empty answer");
    const headers = message.hdrs ? MsgHdrsImpl.decode(Buffer.from(message.hdrs, "base64")) : undefined;
    return { subject: message.subject, seq: message.seq, data: Buffer.from(message.data ?? "", "base64"), headers };
  }
}
