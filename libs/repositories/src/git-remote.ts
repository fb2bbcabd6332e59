import { execFile } from "node:child_process";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  type Connector,
  cloneCredentials,
  ForgeError,
  mayHaveCredentials,
  type NamedRef,
  type TreeEntry,
} from "@switchyard/forges";

const LARGEST_OUTPUT_BYTES = 128 * 1024 * 1024;
/** How far back two branches are searched for the commit where they part. */
const MERGE_BASE_DEPTH = 250;
const PASSED_ON = /^(?:PATH|(?:https?|no|all)_proxy|SSL_CERT_(?:FILE|DIR)|GIT_SSL_CA(?:INFO|PATH))$/i;
const FETCH = ["fetch", "--quiet", "--no-tags", "--no-write-fetch-head", "--filter=blob:none", "--stdin"];

/** Git ran, and ended with an error. */
class GitFailure extends ForgeError {}

/** Reads a repository with git, through a scratch folder that gets commits and trees, and only the files asked for. */
export class GitRemote {
  private scratch: Promise<{ folder: string; env: NodeJS.ProcessEnv }> | undefined;
  private readonly fetched = new Set<string>();

  constructor(
    private readonly url: string,
    private readonly connector: Connector | undefined,
    private readonly signal: AbortSignal,
  ) {}

  /** `undefined` for an empty repository. */
  async defaultBranch(): Promise<string | undefined> {
    return /^ref: refs\/heads\/(\S+)\tHEAD$/m.exec(await this.listRefs("--symref", "origin", "HEAD"))?.[1];
  }

  async resolve({ kind, name }: NamedRef): Promise<string> {
    const ref = `refs/${kind === "tag" ? "tags" : "heads"}/${name}`;
    const lines = (await this.listRefs("origin", ref, `${ref}^{}`)).split("\n").map((line) => line.split("\t"));
    // The second form is the commit of an annotated tag.
    const [commit] = lines.findLast(([, found]) => found === ref || found === `${ref}^{}`) ?? [];
    if (!commit) throw new ForgeError(`there is no ${kind} ${JSON.stringify(name)}`, { status: 404 });
    return commit;
  }

  async tree(commit: string): Promise<TreeEntry[]> {
    await this.fetchCommits([commit], 1);
    const lines = String(await this.git(["ls-tree", "-r", "-z", commit])).split("\0");
    return lines.flatMap((line) => {
      const [, blob, path] = /^100\d+ blob (\w+)\t(.*)$/s.exec(line) ?? [];
      return path ? { path, blob, isFolder: false } : [];
    });
  }

  /** Those of the files that exist, in one fetch. */
  async read(commit: string, paths: string[]): Promise<Map<string, Uint8Array>> {
    const wanted = new Set(paths);
    const files = (await this.tree(commit)).filter(({ path }) => wanted.has(path));
    const contents = new Map<string, Uint8Array>();
    if (files.length === 0) return contents;
    const blobs = files.map(({ blob }) => `${blob}\n`).join("");
    await this.fetch([], blobs);
    const output = await this.git(["cat-file", "--batch=%(objectsize)"], blobs);
    let at = 0;
    for (const { path } of files) {
      const start = output.indexOf("\n", at) + 1;
      const end = start + Number(output.toString("ascii", at, start));
      contents.set(path, output.subarray(start, end));
      at = end + 1;
    }
    return contents;
  }

  /** From a commit, the plain difference; from a branch, what is new since `to` left it, if that can be found. */
  async changedFiles(from: string | NamedRef, to: string): Promise<string[] | undefined> {
    const isCommit = typeof from === "string";
    const other = isCommit ? from : await this.resolve(from);
    await this.fetchCommits([other, to], isCommit ? 1 : MERGE_BASE_DEPTH);
    const base = isCommit ? other : await this.mergeBase(other, to);
    if (base === undefined) return undefined;
    const names = await this.git(["diff-tree", "-r", "-z", "--name-only", "--no-renames", base, to]);
    return String(names).split("\0").filter(Boolean);
  }

  async close(): Promise<void> {
    const scratch = await this.scratch?.catch(() => undefined);
    if (scratch) await rm(scratch.folder, { recursive: true, force: true, maxRetries: 3 });
  }

  private async mergeBase(one: string, other: string): Promise<string | undefined> {
    try {
      return String(await this.git(["merge-base", one, other])).trim();
    } catch (error) {
      if (error instanceof GitFailure) return undefined;
      throw error;
    }
  }

  private async fetchCommits(commits: string[], depth: number): Promise<void> {
    const odd = commits.find((commit) => !/^[0-9a-f]{40,64}$/.test(commit));
    if (odd !== undefined)
      throw new ForgeError(`git needs a commit's whole id, not ${JSON.stringify(odd.slice(0, 70))}`);
    if (depth === 1 && commits.every((commit) => this.fetched.has(commit))) return;
    await this.fetch([`--depth=${depth}`], `${commits.join("\n")}\n`);
    for (const commit of commits) this.fetched.add(commit);
  }

  private async fetch(options: string[], ids: string): Promise<void> {
    try {
      await this.git([...FETCH, ...options, "origin"], ids);
    } catch (error) {
      if (!(error instanceof GitFailure)) throw error;
      // Git's exit code does not tell an outage from a missing commit. A host that still answers has no outage.
      await this.listRefs("origin", "HEAD");
      throw new ForgeError(error.message, { status: 404 });
    }
  }

  private async listRefs(...words: string[]): Promise<string> {
    try {
      return String(await this.git(["ls-remote", ...words]));
    } catch (error) {
      throw error instanceof GitFailure ? new ForgeError(error.message, { retryAt: Date.now() }) : error;
    }
  }

  private async git(words: string[], input = ""): Promise<Buffer> {
    this.scratch ??= this.prepare();
    const { env } = await this.scratch;
    return runGit(words, input, env, this.signal);
  }

  private async prepare(): Promise<{ folder: string; env: NodeJS.ProcessEnv }> {
    const { url, connector, signal } = this;
    const login = connector && mayHaveCredentials(url, connector) ? await cloneCredentials(connector, url) : undefined;
    const basic = login && Buffer.from(`${login.username}:${login.password}`).toString("base64");
    const settings = Object.entries({
      "remote.origin.url": url,
      "remote.origin.promisor": "true",
      "fetch.negotiationAlgorithm": "noop",
      "gc.auto": "0",
      "maintenance.auto": "false",
      // The helper that speaks HTTP outlives a git that was stopped, until its connection ends.
      "http.lowSpeedLimit": "1",
      "http.lowSpeedTime": "60",
      "http.followRedirects": "false",
      ...(basic && { "http.extraHeader": `Authorization: Basic ${basic}` }),
    });
    const folder = await mkdtemp(join(tmpdir(), "switchyard-git-"));
    const env = Object.fromEntries([
      ...Object.entries(process.env).filter(([name]) => PASSED_ON.test(name)),
      ...Object.entries({ HOME: folder, GIT_DIR: folder, GIT_TERMINAL_PROMPT: "0", GIT_CONFIG_NOSYSTEM: "1" }),
      ["GIT_ALLOW_PROTOCOL", "https:http:git:file"],
      ["GIT_CONFIG_COUNT", String(settings.length)],
      ...settings.flatMap(([key, value], at) => [
        [`GIT_CONFIG_KEY_${at}`, key],
        [`GIT_CONFIG_VALUE_${at}`, value],
      ]),
    ]);
    await runGit(["init", "--quiet", "--bare", "--template="], "", env, signal).catch(async (error) => {
      await rm(folder, { recursive: true, force: true });
      throw error;
    });
    return { folder, env };
  }
}

function runGit(words: string[], input: string, env: NodeJS.ProcessEnv, signal: AbortSignal): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const options = { env, signal, encoding: "buffer", maxBuffer: LARGEST_OUTPUT_BYTES } as const;
    const child = execFile("git", words, options, (error, output, complaint) => {
      if (!error) resolve(output);
      else if (signal.aborted)
        reject(new ForgeError(`git ${words[0]} gave no answer in time`, { retryAt: Date.now() }));
      else if (error.code === "ENOENT") reject(new ForgeError("git is not installed on the server"));
      else {
        const cause =
          String(complaint)
            .replace(/^warning:.*$/gm, "")
            .replace(/\s+/g, " ")
            .trim() || error.message;
        reject(new GitFailure(`git ${words[0]} failed: ${cause.slice(0, 200)}`));
      }
    });
    child.stdin?.on("error", () => {}).end(input);
  });
}
