import {
  CLIENT_CAPABILITIES_META_KEY,
  type ClientCapabilities,
  type InputRequiredResult,
  inputRequired,
  inputResponse,
  type McpServer,
  type ServerContext,
} from "@modelcontextprotocol/server";
import { z } from "zod";
import { ToolError } from "./api-port.ts";

const KEY = "confirmation";
const FORM = z.object({ confirm: z.boolean().meta({ title: "Go ahead" }) });

/**
 * `undefined` when a write may go ahead, else the question for the client's user. Throws `ToolError` when it may not.
 * Only where the user cannot be asked does the model's own `confirm` count.
 */
export function confirmationOf(
  server: McpServer,
  context: ServerContext,
  question: string,
  isStated: boolean,
): InputRequiredResult | undefined {
  // The 2026 protocol states capabilities on each request, and the ones before it once, on connecting.
  const stated: ClientCapabilities | undefined = Object(context.mcpReq.envelope)[CLIENT_CAPABILITIES_META_KEY];
  const { elicitation } = stated ?? server.server.getClientCapabilities() ?? {};
  const canAsk = elicitation !== undefined && (elicitation.form !== undefined || elicitation.url === undefined);
  if (!canAsk) {
    if (isStated) return undefined;
    throw new ToolError(
      `Nothing was done yet. Ask the user, and if they agree, call again with "confirm": true.\n${question}`,
    );
  }
  const response = inputResponse(context.mcpReq.inputResponses, KEY);
  if (response.kind !== "elicit") {
    return inputRequired({
      inputRequests: { [KEY]: inputRequired.elicit({ message: question, requestedSchema: FORM }) },
    });
  }
  if (response.action === "accept" && response.content?.confirm === true) return undefined;
  throw new ToolError("The user did not agree, so nothing was done.");
}
