import { RUN_STATUSES } from "@switchyard/bus";
import type { JsonObject } from "@switchyard/values";
import { z } from "zod";
import { apiPath, type Write } from "./api-port.ts";

export interface Operation {
  about: string;
  body: z.ZodType<Record<string, unknown>>;
  request(id: string, body: Record<string, unknown>): Write;
}

export interface ResourceType {
  about: string;
  /** Its segment under `/api/v1`. */
  path: string;
  /** The field that `id` stands for. Without one, it can only be listed. */
  idField?: string;
  /** What a list shows of each item. */
  columns: string[];
  /** Each filter of a list, and what it takes. */
  filters?: Record<string, string>;
  /** Stores one under its id. */
  put?: Operation;
  /** Makes one whose id the server chooses. */
  post?: Operation;
  canDelete?: boolean;
  actions?: Record<string, Operation>;
}

const nothing = z.strictObject({});
const fields = z.record(z.string(), z.unknown());
const decision = z.strictObject({
  step: z.string().optional().describe("Which step, when several wait"),
  comment: z.string().optional(),
});

const action = (path: string, word: string, about: string, body: Operation["body"] = nothing): Operation => ({
  about,
  body,
  request: (id, given) => ({ method: "POST", path: apiPath([path, id, word]), body: given }),
});

const yamlDocument = (path: string): Operation => ({
  about: "Checks the YAML and stores it. With an error, nothing is stored and every problem is listed.",
  body: z.strictObject({ yaml: z.string() }),
  request: (id, { yaml }) => ({ method: "PUT", path: apiPath([path, id]), body: String(yaml) }),
});

const DOCUMENT = { idField: "name", canDelete: true };

/** Every tool works from this table. Secrets, connectors and tokens cannot be written: their values would pass through a model. */
export const RESOURCE_TYPES: Record<string, ResourceType> = {
  pipeline: {
    ...DOCUMENT,
    about: "A pipeline or agent: YAML that says which events start it and what it runs.",
    path: "pipelines",
    columns: ["name", "on", "pausedBy", "savedAt"],
    put: yamlDocument("pipelines"),
    actions: {
      start: action("pipelines", "runs", "Starts a run by hand.", z.strictObject({ inputs: fields.optional() })),
      pause: action("pipelines", "pause", "Keeps events from starting it."),
      resume: action("pipelines", "resume", "Ends a pause."),
    },
  },
  run: {
    about: "One execution of a pipeline, with its steps.",
    path: "runs",
    idField: "id",
    columns: ["id", "pipeline", "number", "status", "reason", "eventType", "createdAt"],
    filters: { pipeline: "a pipeline's name", event: "an event's id", status: RUN_STATUSES.join(", ") },
    actions: {
      cancel: action("runs", "cancel", "Stops it."),
      approve: action("runs", "approve", "Lets a waiting run go on.", decision),
      reject: action("runs", "reject", "Fails a waiting run.", decision),
      retry: action(
        "runs",
        "retry",
        "Runs an ended run again, or a failed step that waits for a person.",
        decision.extend({ from: z.enum(["start", "failed"]).optional() }),
      ),
    },
  },
  event: {
    about: "Something that happened, such as a push or a cost spike, with its trigger fields.",
    path: "events",
    idField: "id",
    columns: ["id", "type", "source", "receivedAt"],
    filters: { type: "an event type", source: "a source's name", q: "words in its fields", since: "such as 24h" },
    actions: {
      replay: action(
        "events",
        "replay",
        "Sends it again, to every pipeline or to one.",
        z.strictObject({ pipeline: z.string().optional(), dryRun: z.boolean().optional() }),
      ),
    },
    post: {
      about: "Sends an event, which starts the pipelines that listen to it.",
      body: z.looseObject({ event: z.string().describe("The event type; its fields go beside it") }),
      request: (_id, body) => ({ method: "POST", path: "/hooks/events", body }),
    },
  },
  refusal: {
    about: "A webhook that was refused and so gave no event, with the reason.",
    path: "refusals",
    columns: ["at", "source", "status", "reason"],
    filters: { source: "a source's name" },
  },
  event_type: {
    about: "A kind of event, with the filters that `on:` takes for it and its trigger fields.",
    path: "event-types",
    columns: ["name", "about", "filters", "fields"],
  },
  template: {
    ...DOCUMENT,
    about: "A step or stage that pipelines reuse. Its name may end in @version.",
    path: "templates",
    columns: ["name", "savedAt"],
    put: yamlDocument("templates"),
  },
  rule: {
    ...DOCUMENT,
    about: "Standing instructions that agent steps name under `rules`.",
    path: "rules",
    columns: ["name", "savedAt"],
    put: {
      about: "Stores the text.",
      body: z.strictObject({ text: z.string() }),
      request: (id, body) => ({ method: "PUT", path: apiPath(["rules", id]), body }),
    },
  },
  secret: {
    ...DOCUMENT,
    about: "A secret's name and restrictions, never its value.",
    path: "secrets",
    columns: ["name", "only", "savedAt"],
  },
  connector: {
    ...DOCUMENT,
    about: "The address of a forge, registry or model, never its credentials.",
    path: "connectors",
    columns: ["name", "type", "url", "savedAt"],
  },
  cache: {
    about: "A saved build cache.",
    path: "caches",
    columns: ["pipeline", "key", "bytes", "savedAt"],
    filters: { pipeline: "a pipeline's name", key: "a cache key" },
  },
  token: {
    ...DOCUMENT,
    about: "A named API token's role and state. Deleting one revokes it. For admins.",
    path: "tokens",
    columns: ["name", "role", "state", "expiresAt"],
  },
  audit_entry: {
    about: "Who wrote, approved or used what. For admins.",
    path: "audit",
    columns: ["at", "actor", "action", "target", "status"],
    filters: { actor: "a token's name", action: "such as secret.put", target: "a name or id" },
  },
};

export const pick = (item: JsonObject, names: string[]): JsonObject =>
  Object.fromEntries(Object.entries(item).filter(([name]) => names.includes(name)));
