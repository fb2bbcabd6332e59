import type { CallToolResult, InputRequiredResult, McpServer, ServerContext } from "@modelcontextprotocol/server";
import { parseRequest } from "@switchyard/service";
import { hintFor, stringifyJson } from "@switchyard/values";
import { z } from "zod";
import { type ApiPort, apiPath, ToolError, type Write } from "./api-port.ts";
import { confirmationOf } from "./confirmation.ts";
import { answer, idArgument, typeArgument, typeNamed } from "./replies.ts";
import { type Operation, pick } from "./resource-types.ts";

const LONGEST_PREVIEW = 20_000;

const body = z.record(z.string(), z.unknown()).default({}).describe("As `describe` gives it for the type");
const confirm = z.boolean().default(false).describe("Only after a reply has asked for it, and the user has agreed");
const hints = (destructiveHint: boolean): object => ({ readOnlyHint: false, destructiveHint, openWorldHint: false });

function requestOf(operation: Operation | undefined, id: string, given: object): Write {
  if (!operation) throw new ToolError("this type does not have that operation");
  return operation.request(id, parseRequest(operation.body, given));
}

function previewOf({ body: sent }: Write): string {
  const text = typeof sent === "string" ? sent : stringifyJson(sent ?? {}, 2);
  if (text === "{}") return "";
  return `\n\n${text.slice(0, LONGEST_PREVIEW)}${text.length > LONGEST_PREVIEW ? `\n… and ${text.length - LONGEST_PREVIEW} more characters` : ""}`;
}

export function addWriteTools(server: McpServer, api: ApiPort, mustConfirm: boolean): void {
  async function exists(type: string, id: string): Promise<boolean> {
    return api.get(apiPath([typeNamed(type).path, id])).then(
      () => true,
      (error) => (error instanceof ToolError && error.status === 404 ? false : Promise.reject(error)),
    );
  }

  async function carryOut(
    what: string,
    write: Write,
    isConfirmed: boolean,
    context: ServerContext,
  ): Promise<CallToolResult | InputRequiredResult> {
    const question = mustConfirm
      ? confirmationOf(server, context, `${what}?${previewOf(write)}`, isConfirmed)
      : undefined;
    return question ?? answer(async () => ({ done: what, ...(await api.write(write)), steps: undefined }));
  }

  server.registerTool(
    "create",
    {
      description:
        "Stores a new pipeline or template ({yaml}) or rule ({text}) under an id, or sends an event ({event, ...fields}).",
      inputSchema: z.strictObject({
        type: typeArgument(({ put, post }) => put ?? post),
        id: idArgument.optional(),
        body,
        confirm,
      }),
      annotations: hints(false),
    },
    async ({ type, id, body, confirm }, context) => {
      const { put, post } = typeNamed(type);
      if (post) return carryOut(`Send this ${type}`, requestOf(post, "", body), confirm, context);
      if (id === undefined) throw new ToolError(`a ${type} needs an id, which is its name`);
      if (await exists(type, id)) throw new ToolError(`${type} "${id}" exists already; use update`);
      return carryOut(`Create ${type} "${id}"`, requestOf(put, id, body), confirm, context);
    },
  );

  server.registerTool(
    "update",
    {
      description: "Replaces a pipeline or template ({yaml}) or a rule ({text}) as a whole. `get` it first.",
      inputSchema: z.strictObject({ type: typeArgument(({ put }) => put), id: idArgument, body, confirm }),
      annotations: hints(true),
    },
    async ({ type, id, body, confirm }, context) => {
      if (!(await exists(type, id))) throw new ToolError(`there is no ${type} "${id}"; use create`);
      return carryOut(`Replace ${type} "${id}"`, requestOf(typeNamed(type).put, id, body), confirm, context);
    },
  );

  server.registerTool(
    "delete",
    {
      description: "Deletes a resource, or revokes a token.",
      inputSchema: z.strictObject({ type: typeArgument(({ canDelete }) => canDelete), id: idArgument, confirm }),
      annotations: hints(true),
    },
    async ({ type, id, confirm }, context) => {
      const path = apiPath([typeNamed(type).path, id]);
      await api.get(path);
      return carryOut(`Delete ${type} "${id}"`, { method: "DELETE", path }, confirm, context);
    },
  );

  server.registerTool(
    "execute",
    {
      description:
        "Acts on a pipeline (start, pause, resume), a run (cancel, approve, reject, retry) or an event (replay).",
      inputSchema: z.strictObject({
        type: typeArgument(({ actions }) => actions),
        id: idArgument,
        action: z.string(),
        body,
        confirm,
      }),
      annotations: hints(true),
    },
    async ({ type, id, action, body, confirm }, context) => {
      const { path, actions = {} } = typeNamed(type);
      if (!Object.hasOwn(actions, action))
        throw new ToolError(`a ${type} has no action "${action}"${hintFor(action, Object.keys(actions))}`);
      // An id alone does not tell a person which run they are asked about.
      const facts = Object.entries(
        pick(await api.get(apiPath([path, id])), ["pipeline", "number", "status", "eventType"]),
      );
      const which = facts.length > 0 ? ` (${facts.map((fact) => fact.join(" ")).join(", ")})` : "";
      const what = `${action.replace(/^./, (first) => first.toUpperCase())} ${type} "${id}"${which}`;
      return carryOut(what, requestOf(actions[action], id, body), confirm, context);
    },
  );
}
