import type { McpServer } from "@modelcontextprotocol/server";
import { hintFor, isJsonObject, type Json, stringifyJson } from "@switchyard/values";
import { z } from "zod";
import { type ApiPort, apiPath, ToolError } from "./api-port.ts";
import { DIAGNOSES, logTail } from "./diagnose.ts";
import { answer, idArgument, typeArgument, typeNamed } from "./replies.ts";
import { type Operation, pick, RESOURCE_TYPES, type ResourceType } from "./resource-types.ts";

const SEARCHED_TYPES = ["pipeline", "run", "event", "template", "rule", "secret", "connector"];
const SEARCH_DEPTH = 500;
const MOST_FOUND = 10;
const LONGEST_SCHEMA = 6000;

const annotations = { readOnlyHint: true, openWorldHint: false };
const lines = z.int().min(1).max(500).default(40);
const cursor = z.string().optional().describe("The `next` of the reply before");

export function addReadTools(server: McpServer, api: ApiPort, readOnly: boolean): void {
  server.registerTool(
    "list",
    {
      description:
        "Lists resources of a type, newest first, with a few fields of each. `describe` names each type's filters.",
      inputSchema: z.strictObject({
        type: typeArgument(() => true),
        filters: z.record(z.string(), z.string()).optional(),
        limit: z.int().min(1).max(100).default(20),
        cursor,
      }),
      annotations,
    },
    ({ type, filters, limit, cursor }) =>
      answer(async () => {
        const { path, columns, filters: known = {} } = typeNamed(type);
        const unknown = Object.keys(filters ?? {}).find((name) => !Object.hasOwn(known, name));
        if (unknown) throw new ToolError(`${type} has no filter "${unknown}"${hintFor(unknown, Object.keys(known))}`);
        const { items, next } = await api.page(apiPath([path], { ...filters, limit, cursor }));
        return { items: items.map((item) => pick(item, columns)), next };
      }),
  );

  server.registerTool(
    "get",
    {
      description:
        "Gets one resource in full: a pipeline with its YAML, a run with its steps, an event with its fields.",
      inputSchema: z.strictObject({ type: typeArgument(({ idField }) => idField), id: idArgument }),
      annotations,
    },
    ({ type, id }) => answer(() => api.get(apiPath([typeNamed(type).path, id]))),
  );

  server.registerTool(
    "logs",
    {
      description: "The last lines that a run, or one of its steps, printed.",
      inputSchema: z.strictObject({
        run: idArgument,
        step: z.string().optional().describe("A step's name or key"),
        lines,
      }),
      annotations,
    },
    ({ run, step, lines }) => answer(async () => (await logTail(api, run, lines, step)) || "(nothing was printed)"),
  );

  server.registerTool(
    "search",
    {
      description: `Finds resources whose listed fields hold every word of a query, among the newest ${SEARCH_DEPTH} of each type. It does not read logs or YAML.`,
      inputSchema: z.strictObject({
        query: z.string().trim().min(1),
        types: z.array(z.enum(SEARCHED_TYPES)).min(1).optional(),
      }),
      annotations,
    },
    ({ query, types = SEARCHED_TYPES }) => answer(() => search(api, query, [...new Set(types)])),
  );

  server.registerTool(
    "diagnose",
    {
      description:
        "Explains. For a run: the failed steps, their reasons and last lines. For an event: why each pipeline did or did not start. For a pipeline: its problems and its last failure.",
      inputSchema: z.strictObject({
        type: z.enum(["run", "event", "pipeline"]),
        id: idArgument,
        lines,
        pipeline: z.string().optional().describe("For an event: only this pipeline's decision"),
        cursor,
      }),
      annotations,
    },
    ({ type, id, ...options }) => answer(() => DIAGNOSES[type](api, id, options)),
  );

  server.registerTool(
    "describe",
    {
      description: "Without a type: who you are, and every resource type. With one: its filters, actions and bodies.",
      inputSchema: z.strictObject({ type: typeArgument(() => true).optional() }),
      annotations,
    },
    ({ type }) =>
      answer(async () => {
        if (type) return { type, ...details(typeNamed(type), readOnly) };
        const types = Object.entries(RESOURCE_TYPES).map(([name, each]) => [
          name,
          { about: each.about, tools: toolsFor(each, readOnly) },
        ]);
        return { you: await api.get(apiPath(["whoami"])), readOnly, types: Object.fromEntries(types) };
      }),
  );

  server.registerTool(
    "schema",
    {
      description:
        "The JSON Schema of pipeline YAML. A large part comes as an outline: ask again with one of its paths.",
      inputSchema: z.strictObject({
        path: z.string().default("").describe("A JSON pointer from an outline, or a $ref"),
      }),
      annotations,
    },
    ({ path }) => answer(async () => partOf(await api.get(apiPath(["schema"])), path.replace(/^#/, ""))),
  );
}

function toolsFor({ idField, put, post, canDelete, actions }: ResourceType, readOnly: boolean): string[] {
  const writes = { create: put ?? post, update: put, delete: canDelete, execute: actions };
  return Object.entries({ list: true, get: idField, ...(!readOnly && writes) }).flatMap(([tool, isThere]) =>
    isThere ? tool : [],
  );
}

function details(type: ResourceType, readOnly: boolean): object {
  const { about, idField: id, filters, put, post, actions = {} } = type;
  const shown = (operation: Operation): object => ({
    about: operation.about,
    body: { ...z.toJSONSchema(operation.body), $schema: undefined },
  });
  const create = put ?? post;
  const writes = {
    create: create && shown(create),
    actions: Object.entries(actions).map(([name, operation]) => ({ name, ...shown(operation) })),
  };
  return { about, id, filters, tools: toolsFor(type, readOnly), ...(!readOnly && writes) };
}

async function search(api: ApiPort, query: string, types: string[]): Promise<object> {
  const words = query.toLowerCase().split(/\s+/);
  const results = await Promise.all(
    types.map(async (type) => {
      const { path, columns } = typeNamed(type);
      const { items, next } = await api.page(apiPath([path], { limit: SEARCH_DEPTH }));
      const found = items.filter((item) => {
        // A pipeline is not found by the words of its last run.
        const text = stringifyJson(Object.values({ ...item, lastRun: undefined })).toLowerCase();
        return words.every((word) => text.includes(word));
      });
      return {
        type,
        found: found.map((item) => ({ resource: type, ...pick(item, columns) })),
        isPartial: next !== undefined,
      };
    }),
  );
  return {
    items: results.flatMap(({ found }) => found.slice(0, MOST_FOUND)),
    moreMatchesIn: results.filter(({ found }) => found.length > MOST_FOUND).map(({ type }) => type),
    olderOnesNotSearchedIn: results.filter(({ isPartial }) => isPartial).map(({ type }) => type),
  };
}

const membersOf = (value: Json): [string, Json][] =>
  isJsonObject(value) || Array.isArray(value) ? Object.entries(value) : [];

function partOf(schema: Json, path: string): string {
  let part = schema;
  for (const key of path.split("/").filter(Boolean)) {
    const members = new Map(membersOf(part));
    const inner = members.get(key);
    if (inner === undefined) throw new ToolError(`the schema has no "${key}" there${hintFor(key, members.keys())}`);
    part = inner;
  }
  return stringifyJson(outlineOf(part, path.replace(/\/$/, ""), LONGEST_SCHEMA));
}

/** The value, with what does not fit in about `room` characters replaced by where to ask for it. */
function outlineOf(value: Json, path: string, room: number): Json {
  const members = membersOf(value);
  if (members.length === 0 || stringifyJson(value).length <= room) return value;
  const share = room / members.length;
  if (share < path.length && room < LONGEST_SCHEMA) return `see ${path}`;
  const outlined = members.map(([key, inner]): [string, Json] => [key, outlineOf(inner, `${path}/${key}`, share - 1)]);
  return Array.isArray(value) ? outlined.map(([, inner]) => inner) : Object.fromEntries(outlined);
}
