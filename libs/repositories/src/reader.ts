import type { Repository } from "@switchyard/bus";
import {
  type Connector,
  contentApiFor,
  ForgeError,
  type NamedRef,
  repoApiFor,
  type TreeEntry,
  unlessStatus,
} from "@switchyard/forges";
import type { JsonObject } from "@switchyard/values";
import { LRUCache } from "lru-cache";
import { isConfigFile, isConfigFolder, MARKS, parentOf } from "./configs.ts";
import { GitRemote } from "./git-remote.ts";

/** What takes more calls than this is asked of git first, which needs one fetch for any amount. */
const FEW_PAGES = 3;
const FEW_FILES = 10;
const CACHED_BYTES = 64 * 1024 * 1024;
const BYTES_AN_ENTRY = 200;

type Cached = TreeEntry[] | Uint8Array;
/** Everything in it belongs to a commit or a blob, and so cannot go stale. */
export type ReadCache = LRUCache<string, Cached>;

export const newReadCache = (ttl: number): ReadCache =>
  new LRUCache({
    ttl,
    maxSize: CACHED_BYTES,
    sizeCalculation: (value) => BYTES_AN_ENTRY + (Array.isArray(value) ? BYTES_AN_ENTRY * value.length : value.length),
  });

type Api = ReturnType<typeof contentApiFor>;
type Way<T> = () => Promise<T | undefined> | undefined;

const isPassing = (error: unknown): error is ForgeError =>
  error instanceof ForgeError && error.details.retryAt !== undefined;

/** One repository, through its forge's API where that is cheap and through git otherwise. Throws `ForgeError`. */
export class Reader {
  readonly git: GitRemote;
  readonly api: Api | undefined;

  constructor(
    private readonly repository: Pick<Repository, "path" | "forge" | "cloneUrl">,
    private readonly connector: Connector | undefined,
    private readonly cache: ReadCache | undefined,
    private readonly signal: AbortSignal,
  ) {
    this.git = new GitRemote(repository.cloneUrl, connector, signal);
    this.api = this.apiWithin(undefined);
  }

  async defaultBranch(): Promise<string | undefined> {
    return this.api ? (await this.api.describe()).defaultBranch : this.git.defaultBranch();
  }

  resolve(ref: NamedRef): Promise<string> {
    return (this.api ?? this.git).resolve(ref);
  }

  /** The config files at any depth. */
  configFiles(commit: string): Promise<TreeEntry[]> {
    return this.listed(`tree ${commit}`, () =>
      this.cheapest(
        (pages) => this.apiWithin(pages)?.tree?.(commit, MARKS),
        () => this.git.tree(commit),
      ),
    );
  }

  /** The config files and folders right inside one. From git, the files of those folders. */
  folder(commit: string, folder: string): Promise<TreeEntry[]> {
    const isInside = ({ path }: TreeEntry): boolean => [parentOf(path), parentOf(parentOf(path))].includes(folder);
    return this.listed(`folder ${commit} ${folder}`, () =>
      this.cheapest(
        (pages) => this.apiWithin(pages)?.folder(commit, folder),
        async () => (await this.git.tree(commit)).filter(isInside),
      ),
    );
  }

  /** The contents of those that exist, by path. */
  async read(commit: string, files: TreeEntry[]): Promise<Map<string, Uint8Array>> {
    const keyOf = ({ path, blob }: TreeEntry): string => this.key(blob ? `blob ${blob}` : `file ${commit} ${path}`);
    const contents = new Map<string, Uint8Array>();
    for (const file of files) {
      const cached = this.cache?.get(keyOf(file));
      if (cached instanceof Uint8Array) contents.set(file.path, cached);
    }
    const missing = files.filter(({ path }) => !contents.has(path));
    if (missing.length === 0) return contents;
    const paths = missing.map(({ path }) => path);
    const fresh = await this.cheapest(
      (pages) => (pages && paths.length > FEW_FILES ? undefined : this.readEach(commit, paths)),
      () => this.git.read(commit, paths),
    );
    for (const file of missing) {
      const content = fresh?.get(file.path);
      if (!content) continue;
      // A copy, as git's output is one buffer for all the files.
      this.cache?.set(keyOf(file), Uint8Array.from(content));
      contents.set(file.path, content);
    }
    return contents;
  }

  /** Of a push or a pull request. `undefined` when they cannot be had; an outage throws. */
  async changedFiles(trigger: JsonObject, defaultBranch: string): Promise<string[] | undefined> {
    const { pullReq, baseCommitSha, targetBranch } = trigger;
    const to = String(trigger.commitSha);
    const before = pullReq === undefined && typeof baseCommitSha === "string" ? baseCommitSha : undefined;
    const branch = String(targetBranch ?? defaultBranch);
    const { forge } = this.repository;
    try {
      return await this.cheapest(
        (pages) => {
          const api = forge && this.connector && repoApiFor({ forge, trigger }, this.connector, this.signal, pages);
          if (!api) return undefined;
          return pullReq === undefined
            ? api.rangeFiles?.(before ?? branch, to)
            : api.pullRequestFiles?.(Number(pullReq));
        },
        () => this.git.changedFiles(before ?? { kind: "branch", name: branch }, to),
      );
    } catch (error) {
      if (error instanceof ForgeError && !isPassing(error)) return undefined;
      throw error;
    }
  }

  private async readEach(commit: string, paths: string[]): Promise<Map<string, Uint8Array> | undefined> {
    if (!this.api) return undefined;
    const contents = new Map<string, Uint8Array>();
    for (const path of paths) {
      const content = await unlessStatus(404, undefined, this.api.read(commit, path));
      if (content) contents.set(path, content);
    }
    return contents;
  }

  /** The API for a few pages, then git, then the API for as many as it takes. */
  private async cheapest<T>(fromApi: (pages?: number) => ReturnType<Way<T>>, fromGit: Way<T>): Promise<T | undefined> {
    const quick = await fromApi(FEW_PAGES);
    if (quick !== undefined) return quick;
    try {
      return (await fromGit()) ?? (await fromApi());
    } catch (error) {
      const slow = error instanceof ForgeError ? await fromApi() : undefined;
      if (slow !== undefined) return slow;
      // The API has just answered, so what git lacks is no outage.
      throw this.api && isPassing(error) && !this.signal.aborted ? new ForgeError(error.message) : error;
    }
  }

  private async listed(what: string, list: () => Promise<TreeEntry[] | undefined>): Promise<TreeEntry[]> {
    const cached = this.cache?.get(this.key(what));
    if (Array.isArray(cached)) return cached;
    const entries = ((await list()) ?? []).filter(({ path, isFolder }) =>
      (isFolder ? isConfigFolder : isConfigFile)(path),
    );
    this.cache?.set(this.key(what), entries);
    return entries;
  }

  private key(what: string): string {
    return `${this.repository.cloneUrl} ${what}`;
  }

  private apiWithin(pages: number | undefined): Api | undefined {
    const { forge, path: repo } = this.repository;
    return forge && this.connector ? contentApiFor({ forge, repo }, this.connector, this.signal, pages) : undefined;
  }
}
