import { envelopeSchema } from "@switchyard/events";
import { parseJson } from "@switchyard/values";
import fc from "fast-check";
import { expect, test } from "vitest";
import { envelopeCodec } from "../src/jetstream/envelope-codec.ts";
import { losslessCodec } from "../src/jetstream/lossless-codec.ts";

const oneLine = losslessCodec(envelopeSchema);
const text = fc.oneof(fc.string({ unit: "binary" }), fc.constantFrom('\n,"payload":', '"}', "\\"));

test("an event reads the same in either layout, by either reader", () => {
  fc.assert(
    fc.property(text, text, (payload, other) => {
      const trigger = { payload: other, version: parseJson("1.20") };
      const receivedAt = new Date(0).toISOString();
      const event = {
        v: 1,
        id: "e",
        type: "t",
        source: "s",
        receivedAt,
        trigger,
        headers: { payload: other },
        payload,
        sentBy: other,
      };
      for (const [writer, reader] of [
        [envelopeCodec, envelopeCodec],
        [envelopeCodec, oneLine],
        [oneLine, envelopeCodec],
      ]) {
        expect({ ...reader.decode(writer.encode(event)) }).toEqual(event);
      }
    }),
  );
});
