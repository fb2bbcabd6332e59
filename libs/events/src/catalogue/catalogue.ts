import { hintFor } from "@switchyard/values";
import { z } from "zod";
import { type EventType, type Filter, patternsOn } from "./event-type.ts";
import { FORGE_EVENTS } from "./forge-events.ts";
import { GENERAL_EVENTS } from "./general-events.ts";
import { PLATFORM_EVENTS } from "./platform-events.ts";

/** Event types by name. */
export type Catalogue = ReadonlyMap<string, EventType>;

export const BUILT_IN_EVENTS: Catalogue = new Map(
  [...PLATFORM_EVENTS, ...FORGE_EVENTS, ...GENERAL_EVENTS].map((type) => [type.name, type]),
);

const RESERVED_FIELDS = ["event", "payload", "header"];

const declarationSchema = z
  .strictObject({
    description: z.string().default(""),
    fields: z.record(z.string(), z.enum(["string", "number", "boolean", "list", "object"])).default({}),
    /** A filter's key, and the field that it tests: "at least" for a number, else patterns. */
    filters: z.record(z.string(), z.string()).default({}),
  })
  .superRefine(({ fields, filters }, context) => {
    const complain = (message: string, ...path: string[]): void => context.addIssue({ code: "custom", message, path });
    for (const field of RESERVED_FIELDS) {
      if (Object.hasOwn(fields, field)) complain(`"${field}" is reserved`, "fields", field);
    }
    for (const [key, field] of Object.entries(filters)) {
      const type = Object.hasOwn(fields, field) ? fields[field] : undefined;
      if (!type) complain(`no field "${field}" is declared${hintFor(field, Object.keys(fields))}`, "filters", key);
      if (type === "object") complain(`"${field}" is an object, which no filter can test`, "filters", key);
    }
  });

/** The config file's `eventTypes`. */
export const eventTypesSchema = z
  .record(z.string(), declarationSchema)
  .superRefine((declared, context) => {
    for (const name of Object.keys(declared)) {
      const complain = (message: string): void => context.addIssue({ code: "custom", message, path: [name] });
      if (BUILT_IN_EVENTS.has(name)) complain(`"${name}" is a built-in event type`);
      if (!/^[A-Za-z][\w.:-]{0,199}$/.test(name)) complain('a name is a letter, then letters, digits and "_.:-"');
    }
  })
  .default({});

export type DeclaredEventTypes = z.infer<typeof eventTypesSchema>;

export function catalogueWith(declared: DeclaredEventTypes): Catalogue {
  const own = Object.entries(declared).map(([name, { description, fields, filters }]): [string, EventType] => {
    const filterOn = (field: string): Filter =>
      fields[field] === "number" ? { test: "at-least", field } : patternsOn(field);
    return [
      name,
      {
        name,
        group: "Declared",
        about: description,
        fields: Object.fromEntries(Object.entries(fields).map(([field, type]) => [field, { type, about: "" }])),
        filters: Object.fromEntries(Object.entries(filters).map(([key, field]) => [key, filterOn(field)])),
      },
    ];
  });
  return new Map([...BUILT_IN_EVENTS, ...own]);
}
