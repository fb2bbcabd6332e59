import { compiled, type Envelope, envelopeSchema } from "@switchyard/events";
import { parseJson, stringifyJson } from "@switchyard/values";
import { z } from "zod";
import { type Codec, textOf } from "./codec.ts";
import { losslessCodec } from "./lossless-codec.ts";

const BEFORE_PAYLOAD = '\n,"payload":';
const NEWLINE = 10;

const whole = losslessCodec(envelopeSchema);
const payloadSchema = z.string();
const headSchema = envelopeSchema.omit({ payload: true });

/**
 * An event is one JSON object, whose payload stands last, on a second line. Most readers want only the first line,
 * which is a tenth of the whole, so the payload is parsed when it is first read.
 */
export const envelopeCodec: Codec<Envelope> = {
  encode(envelope) {
    const head = stringifyJson({ ...envelope, payload: undefined }).slice(0, -1);
    return Buffer.from(`${head}${BEFORE_PAYLOAD}${JSON.stringify(envelope.payload)}}`);
  },
  decode(bytes) {
    const split = bytes.indexOf(NEWLINE);
    const start = split + BEFORE_PAYLOAD.length;
    if (split < 0 || textOf(bytes.subarray(split, start)) !== BEFORE_PAYLOAD) return whole.decode(bytes);
    const head = compiled(headSchema).parse(
      parseJson(`${textOf(bytes.subarray(0, split))}}`, Number.POSITIVE_INFINITY),
    );
    return withPayload(head, bytes.subarray(start, -1));
  },
};

function withPayload(head: Omit<Envelope, "payload">, written: Uint8Array): Envelope {
  let payload: Uint8Array | string = written;
  return {
    ...head,
    get payload(): string {
      if (typeof payload !== "string") payload = payloadSchema.parse(JSON.parse(textOf(payload)));
      return payload;
    },
  };
}
