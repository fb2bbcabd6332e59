import type { Draft } from "@switchyard/events";
import type { Json, JsonObject } from "@switchyard/values";
import type { ApiClient } from "./api/client.ts";

/** By lower-case name. */
export type RequestHeaders = Record<string, string>;

export interface SignedRequest {
  headers: RequestHeaders;
  /** The body as it arrived. */
  raw: Uint8Array;
  /** The JSON in it, which differs for a form. */
  json: Uint8Array;
}

export interface ForgeEvent extends Draft {
  /** What the payload shows about people, where it shows anything. */
  actorWrites?: boolean;
  actorIsBot?: boolean;
  pullRequestAuthorWrites?: boolean;
}

export interface Ignored {
  ignored: string;
}

/** A connector's fields, open and hidden. */
export type Connector = Record<string, string>;

export interface CommitStatus {
  name: string;
  state: "queued" | "waiting" | "running" | "succeeded" | "failed" | "cancelled";
  description: string;
  url: string | undefined;
}

/** The trigger fields that say where a call to a forge goes. */
export interface Place {
  repo: string;
  sourceRepo?: string | undefined;
  branch?: string | undefined;
  tag?: string | undefined;
  pullReq?: number | undefined;
  issue?: number | undefined;
  actor?: string | undefined;
  actorId?: string | undefined;
}

/** The calls for one repository. A forge lacks those that its API lacks. Each throws `ForgeError`. */
export interface RepoApi {
  /** Its head and origin, as trigger fields. */
  pullRequest?(number: number): Promise<JsonObject>;
  commit?(sha: string): Promise<{ sha: string; message: string }>;
  /** These two give `undefined` when the forge cuts the list short. */
  pullRequestFiles?(number: number): Promise<string[] | undefined>;
  rangeFiles?(from: string, to: string): Promise<string[] | undefined>;
  actorWrites?(): Promise<boolean>;
  /** Repeating it does no harm. */
  setStatus?(sha: string, status: CommitStatus): Promise<void>;
  /** On the place's pull request or issue. */
  comment(markdown: string): Promise<void>;
}

export interface TreeEntry {
  path: string;
  isFolder: boolean;
  /** The id of a file's content, where the forge tells it. */
  blob?: string | undefined;
}

export interface NamedRef {
  kind: "branch" | "tag";
  name: string;
}

/** How a forge's API spells the list, the making and the change of a repository's webhooks. */
export interface HookApi {
  path: string;
  update: "PUT" | "PATCH";
  list(): Promise<{ id: string; url: string | undefined }[] | undefined>;
  body(url: string, secret: string, isNew: boolean): object;
}

/** The calls about a repository itself. Each throws `ForgeError`, with status 404 for what is not there. */
export interface ContentApi {
  /** An empty repository may have no default branch. */
  describe(): Promise<{ path: string; defaultBranch?: string | undefined; cloneUrl?: string | undefined }>;
  /** The commit that it stands for now. */
  resolve(ref: NamedRef): Promise<string>;
  /** These two give `undefined` when the list is too long to be had. The root's path is empty. */
  folder(commit: string, path: string): Promise<TreeEntry[] | undefined>;
  /** At least the files, at any depth, whose paths hold one of the `marks`. */
  tree?(commit: string, marks: string[]): Promise<TreeEntry[] | undefined>;
  read(commit: string, path: string): Promise<Uint8Array>;
  hooks: HookApi;
}

export interface Forge {
  /** Without this header, the body's hash is the delivery id. */
  deliveryHeader?: string;
  /** Its `synchronize` also stands for edits, and only the head seen before tells them apart. */
  blursPushesAndEdits?: boolean;
  /** `false` when anyone can take another's `actor` name, so that only `actorId` identifies a person. */
  actorIsUnique?: boolean;
  isAuthentic(request: SignedRequest, secret: string): boolean;
  /** Throws `EventError`. */
  translate(headers: RequestHeaders, body: Json): ForgeEvent[] | Ignored;

  /** What a connector without a `url` means. */
  publicUrl?: string;
  /** The folder under `refs/` that holds pull requests, when it is not `pull`. */
  pullRequestRefs?: string;
  /** The root of its API, from the connector's `url` without a trailing slash. */
  apiUrl(url: string): string;
  authorize(connector: Connector, anonymous: ApiClient, repo: string | undefined): Promise<RequestHeaders>;
  repoApi(client: ApiClient, place: Place): RepoApi;
  contentApi(client: ApiClient, repo: string): ContentApi;
  /** The user name that goes with a token in a clone. */
  cloneUser: string;
}
