import { secretForms } from "@switchyard/values";

const HIDDEN = "[redacted]";
/** These carry the protocol, not the conversation: a change to one would break the request. */
const PROTOCOL_KEYS = new Set(["role", "type", "id", "tool_use_id", "tool_call_id", "signature"]);

/** Every repeat is bounded, so each runs in linear time. */
const PERSONAL: [string, RegExp, ((found: string) => boolean)?][] = [
  ["email", /[\w.+-]{1,64}@[a-z\d-]{1,63}(?:\.[a-z\d-]{1,63}){0,5}\.[a-z]{2,24}\b/gi],
  ["card number", /\b\d(?:[ -]?\d){12,18}\b/g, passesLuhn],
  ["social security number", /\b\d{3}-\d{2}-\d{4}\b/g],
  [
    "phone number",
    /\+\d{1,3}(?:[ .-]?\(?\d{1,4}\)?){2,5}\d\b|(?:\(\d{3}\) ?|\b\d{3}[.-])\d{3}[.-]\d{4}\b/g,
    (found) => found.length > 9,
  ],
  ["IP address", /\b(?:(?:25[0-5]|2[0-4]\d|1?\d?\d)\.){3}(?:25[0-5]|2[0-4]\d|1?\d?\d)\b/g],
];

export type Redactor = (text: string) => string;

export function redactor(secrets: string[], hidesPersonal: boolean): Redactor {
  const forms = [...new Set(secrets.flatMap(secretForms))].sort((one, other) => other.length - one.length);
  return (text) => {
    const clean = forms.reduce((rest, form) => rest.replaceAll(form, HIDDEN), text);
    if (!hidesPersonal) return clean;
    return PERSONAL.reduce(
      (rest, [name, pattern, isReal = () => true]) =>
        rest.replace(pattern, (found) => (isReal(found) ? `[${name}]` : found)),
      clean,
    );
  };
}

/** A copy of a JSON value with every text redacted. */
export function redactValue(value: unknown, redact: Redactor): unknown {
  if (typeof value === "string") return redact(value);
  if (Array.isArray(value)) return value.map((item) => redactValue(item, redact));
  if (typeof value !== "object" || value === null) return value;
  const entries = Object.entries(value);
  return Object.fromEntries(
    entries.map(([key, item]) => [
      key,
      PROTOCOL_KEYS.has(key) && typeof item === "string" ? item : redactValue(item, redact),
    ]),
  );
}

function passesLuhn(found: string): boolean {
  const digits = [...found.replace(/\D/g, "")].reverse().map(Number);
  return (
    digits.reduce((sum, digit, index) => sum + (index % 2 === 0 ? digit : digit * 2 - (digit > 4 ? 9 : 0)), 0) % 10 ===
    0
  );
}
