import { BUILT_IN_EVENTS, type Catalogue, type EventType, type Filter } from "@switchyard/events";

const oneOrMany = (item: object): object => ({ anyOf: [item, { type: "array", items: item }] });
const TEXT = { type: "string" };
const PATTERNS = oneOrMany({ type: ["string", "number", "boolean"] });
const SCHEDULE = {
  type: ["object", "string", "null"],
  properties: { cron: oneOrMany(TEXT), timezone: TEXT, name: TEXT },
  required: ["cron"],
  additionalProperties: false,
};

const VALUES: Record<Filter["test"], object> = {
  patterns: PATTERNS,
  ref: PATTERNS,
  paths: PATTERNS,
  "at-least": { type: ["number", "string"] },
  review: { type: "boolean" },
};

function entrySchema({ name, about, filters, ignoredKeys = {} }: EventType): object {
  if (name === "schedule") return { description: about, ...oneOrMany(SCHEDULE) };
  const properties = [
    ...Object.entries(filters).map(([key, { test, field }]) => [
      key,
      { description: `Tests ${field}.`, ...VALUES[test] },
    ]),
    ...Object.entries(ignoredKeys).map(([key, why]) => [key, { description: `No effect: ${why}.` }]),
  ];
  return {
    description: about,
    type: ["object", "null"],
    properties: Object.fromEntries(properties),
    additionalProperties: false,
  };
}

/** The JSON Schema of `on:`. It has no `$ref`, so it fits anywhere in another schema. */
export function onJsonSchema(catalogue: Catalogue = BUILT_IN_EVENTS): object {
  const properties = Object.fromEntries([...catalogue.values()].map((type) => [type.name, entrySchema(type)]));
  return oneOrMany({
    anyOf: [
      { type: "string", enum: [...catalogue.keys()] },
      { type: "object", properties, additionalProperties: false },
    ],
  });
}
