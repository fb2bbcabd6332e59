export { type Envelope, envelopeSchema } from "./envelope.ts";
