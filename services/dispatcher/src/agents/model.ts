import type { AgentGrant } from "@switchyard/bus";
import { EvaluationError } from "@switchyard/expression";
import { hintFor } from "@switchyard/values";

type Model = NonNullable<AgentGrant["model"]>;

interface Provider {
  format: Model["format"];
  defaultUrl?: string;
  authHeader: string;
  authPrefix: string;
}

const OPENAI: Provider = { format: "openai", authHeader: "authorization", authPrefix: "Bearer " };

/** By connector type. */
const PROVIDERS = new Map<string, Provider>([
  [
    "anthropic",
    { format: "anthropic", defaultUrl: "https://api.anthropic.com", authHeader: "x-api-key", authPrefix: "" },
  ],
  ["openai", { ...OPENAI, defaultUrl: "https://api.openai.com" }],
  ["openai-compatible", OPENAI],
  ["ollama", OPENAI],
]);

const ENDPOINTS: Record<Model["format"], string> = { anthropic: "/messages", openai: "/chat/completions" };

/** Where and how to ask the model of a connector, from all of its fields. */
export function modelAccess(
  name: string,
  fields: Record<string, string>,
  chosen: string | undefined,
): Pick<Model, "format" | "url" | "headers" | "name"> {
  const refuse = (why: string): never => {
    throw new EvaluationError(`the connector "${name}" ${why}`);
  };
  const type = fields.type?.toLowerCase() ?? "";
  const provider =
    PROVIDERS.get(type) ?? refuse(`is of type "${type}", which is no model's${hintFor(type, PROVIDERS.keys())}`);
  const base = fields.url?.trim() || provider.defaultUrl || refuse('has no "url"');
  const url =
    /^https?:\/\//.test(base) && URL.canParse(base) ? new URL(base) : refuse('has a "url" that is not http or https');
  const path = url.pathname.replace(/\/+$/, "");
  const endpoint = ENDPOINTS[provider.format];
  // Anthropic's base addresses leave the version out; OpenAI's include it, unless they are a bare host.
  const needsVersion = provider.format === "anthropic" ? !path.endsWith("/v1") : path === "";
  if (!path.endsWith(endpoint)) url.pathname = `${path}${needsVersion ? "/v1" : ""}${endpoint}`;

  const token = fields.token?.trim();
  const prefix =
    fields.authPrefix === undefined ? (fields.authHeader ? "" : provider.authPrefix) : `${fields.authPrefix.trim()} `;
  return {
    format: provider.format,
    url: url.href,
    headers: token ? { [fields.authHeader ?? provider.authHeader]: (prefix + token).trim() } : {},
    name: chosen ?? fields.model ?? refuse('has no "model", and the step names none'),
  };
}
