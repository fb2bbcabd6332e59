import type { Envelope } from "@switchyard/events";
import { z } from "zod";
import { ApiClient } from "./api/client.ts";
import { ForgeError } from "./api/forge-error.ts";
import { Webhooks } from "./api/hooks.ts";
import type { Connector, ContentApi, Forge, Place, RepoApi, RequestHeaders } from "./forge.ts";
import { forgeNamed } from "./forges.ts";
import { appToken, isApp } from "./github/app-token.ts";
import { github } from "./github/github.ts";

const TOKEN_TIMEOUT_MS = 30_000;

export type ApiHost = Pick<Forge, "publicUrl" | "apiUrl" | "authorize">;

const text = z.string().optional();
const number = z.int().optional();
const placeSchema: z.ZodType<Place> = z.object({
  repo: z.string(),
  sourceRepo: text,
  branch: text,
  tag: text,
  pullReq: number,
  issue: number,
  actor: text,
  actorId: text,
});

function httpUrl(connector: Connector, field: string): string | undefined {
  const written = connector[field]?.trim();
  if (!written) return undefined;
  const url = written.includes("://") ? written : `https://${written}`;
  if (/^https?:/i.test(url) && URL.canParse(url)) return url.replace(/\/+$/, "");
  throw new ForgeError(`the connector's "${field}" is not an http or https URL`);
}

/** The address comes from the connector alone: no event can choose the host that gets the credential. */
export function clientFor(
  forge: ApiHost,
  connector: Connector,
  repo: string | undefined,
  signal: AbortSignal,
  mostPages?: number,
): ApiClient {
  const url = httpUrl(connector, "url") ?? forge.publicUrl;
  const apiUrl = httpUrl(connector, "apiUrl") ?? (url && forge.apiUrl(url));
  if (!apiUrl) throw new ForgeError('the connector has no "url"');
  // An app has one rate limit for each account that installed it.
  const account = isApp(connector) ? `${connector.appId} ${repo?.split("/")[0]}` : (connector.token ?? "");
  const authorize = (): Promise<RequestHeaders> => forge.authorize(connector, client.withHeaders({}), repo);
  const client: ApiClient = new ApiClient({ apiUrl, account, authorize, signal, mostPages });
  return client;
}

/** The API of the repository that a forge's event is about. A GitHub App gets a new token for each. */
export function repoApiFor(
  { forge: name, trigger }: Pick<Envelope, "forge" | "trigger">,
  connector: Connector,
  signal: AbortSignal,
  mostPages?: number,
): RepoApi {
  const forge = forgeNamed(name);
  const place = placeSchema.safeParse(trigger).data;
  if (!forge || !place) throw new ForgeError("the event names no repository on a forge");
  return forge.repoApi(clientFor(forge, connector, place.repo, signal, mostPages), place);
}

/** The API for a repository's files and webhooks. */
export function contentApiFor(
  { forge: name, repo }: { forge: string; repo: string },
  connector: Connector,
  signal: AbortSignal,
  mostPages?: number,
): ContentApi & { webhooks: Webhooks } {
  const forge = forgeNamed(name);
  if (!forge) throw new ForgeError(`there is no forge "${name}"`);
  const client = clientFor(forge, connector, repo, signal, mostPages);
  const api = forge.contentApi(client, repo);
  return { ...api, webhooks: new Webhooks(client, api.hooks) };
}

/** `acme/app` from that, or from an HTTP or SSH clone address. */
export function repoPathOf(address: string): string {
  const path = address.replace(/^[a-z+]+:\/\/[^/]*\/|^[^/:]+@[^/:]+:/i, "");
  return path.replace(/\/$/, "").replace(/\.git$/, "");
}

/** What git needs to clone with a connector. For a GitHub App it is a new token, found by `cloneUrl` if need be. */
export async function cloneCredentials(
  connector: Connector,
  cloneUrl?: string,
): Promise<{ username: string; password: string } | undefined> {
  if (isApp(connector)) {
    const repo = cloneUrl && repoPathOf(cloneUrl);
    const anonymous = clientFor(github, connector, repo, AbortSignal.timeout(TOKEN_TIMEOUT_MS)).withHeaders({});
    return { username: github.cloneUser, password: await appToken(connector, anonymous, repo) };
  }
  const password = (connector.token ?? connector.password)?.trim();
  if (!password) return undefined;
  return {
    username: connector.username ?? forgeNamed(connector.type)?.cloneUser ?? "git",
    password,
  };
}
