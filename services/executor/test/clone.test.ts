import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { scratchFolder } from "../../../tests/support/index.ts";
import { startGitServer } from "./git-server.ts";
import { startRig } from "./rig.ts";

const rig = await startRig();
const folder = scratchFolder();
const credentials = { username: "bot", password: "tok/en 51c0$ffee" };
const forge = await startGitServer(folder.path, { credentials });
const stranger = await startGitServer(folder.path, { credentials: { username: "other", password: "other" } });
afterAll(() => Promise.all([rig.stop(), forge.stop(), stranger.stop()]).then(folder.remove));

function repository(name) {
  const cwd = join(folder.path, name);
  mkdirSync(cwd);
  const env = { PATH: process.env.PATH, HOME: folder.path };
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com"];
  const git = (...args) => String(execFileSync("git", [...identity, ...args], { cwd, env })).trim();
  git("init", "-q", "-b", "trunk");
  const commit = (file, text = file) => {
    mkdirSync(join(cwd, file, ".."), { recursive: true });
    writeFileSync(join(cwd, file), text);
    git("add", file);
    git("commit", "-qm", file);
    return git("rev-parse", "HEAD");
  };
  return { git, commit };
}

const library = repository("library").commit("library");
const { git, commit } = repository("app");
const first = commit("a");
git("tag", "-am", "one", "v1");
git("checkout", "-qb", "feat/$(x)");
git("update-ref", "refs/pull/7/head", commit("b"));
for (const [branch, url] of [
  ["near", "../library"],
  ["far", `${stranger.url}/library`],
]) {
  git("checkout", "-qb", branch, first);
  git("update-index", "--add", "--cacheinfo", `160000,${library},sub`);
  commit(".gitmodules", `[submodule "sub"]\npath = sub\nurl = ${url}\n`);
}
git("checkout", "-q", "trunk");
commit("c/file");
commit("d/file");

const SUMMARY = "echo $(git branch --show-current) $(git rev-list --count HEAD) $(git tag) : $(ls)";
const defaults = { depth: 1, submodules: false, tags: false, lfs: false, insecure: false, trace: false };

async function clone(changes, check = SUMMARY, common = {}) {
  const step = rig.stage(common);
  const spec = { ...defaults, url: `${forge.url}/app`, credentials, ...changes };
  const ending = await step({ action: { kind: "clone", clone: spec } });
  return { ...ending, found: ending.outcome === "succeeded" && (await step(check)).log.trim() };
}

test.each([
  ["the default branch", {}, "trunk 1 : a c d"],
  ["all history and tags", { depth: 0, tags: true }, "trunk 3 v1 : a c d"],
  ["a branch with an odd name", { ref: "feat/$(x)" }, "feat/$(x) 1 : a b"],
  ["a tag by its short name", { ref: "v1" }, "1 v1 : a"],
  ["a commit that its branch has moved past", { ref: "refs/heads/trunk", sha: first }, "trunk 1 : a"],
  ["an abbreviated commit", { sha: first.slice(0, 12) }, "1 : a"],
  ["a pull request", { ref: "refs/pull/7/head" }, "1 : a b"],
  ["a pull request merged into its target", { ref: "refs/pull/7/head", mergeInto: "trunk" }, "trunk 5 : a b c d"],
  ["some folders only", { sparse: ["d"], filter: "blob:none" }, "trunk 1 : a d"],
  ["a local repository", { url: join(folder.path, "app") }, "trunk 1 : a c d"],
])("clones %s", async (_name, changes, found) => {
  expect(await clone(changes)).toMatchObject({ outcome: "succeeded", found });
});

test("clones into a folder, with submodules from the same host", async () => {
  expect((await clone({ ref: "near", submodules: true, path: "src/app" }, "ls src/app/sub")).found).toBe("library");
});

test("no credential stays in the stage's files or the log, even one from the URL", async () => {
  const url = forge.url.replace("//", `//bot:${encodeURIComponent(credentials.password)}@`);
  for (const changes of [{}, { url: `${url}/app`, credentials: undefined }]) {
    const { found, log } = await clone({ ...changes, trace: true }, "grep -r 51c0 . ~ || echo none");
    expect(found).toBe("none");
    expect(log).not.toContain("51c0");
  }
});

test("neither a submodule nor a redirect takes the credential to another host", async () => {
  expect((await clone({ ref: "far", submodules: true })).outcome).toBe("failed");
  expect((await clone({ url: `${forge.url}/moved-to/${stranger.port}/app` })).outcome).toBe("failed");
  expect(new Set(stranger.requests.map(({ path }) => path.split("/")[1]))).toEqual(new Set(["library", "app"]));
  expect(stranger.requests.filter(({ authorization }) => authorization)).toEqual([]);
});

test.each([
  [{ url: "--upload-pack=true" }, "not a repository's URL"],
  [{ url: "ext::true" }, "transport 'ext' not allowed"],
  [{ ref: "--upload-pack=true" }, "not a valid ref"],
  [{ ref: "trunk:refs/heads/x" }, "not a valid ref"],
  [{ sha: "HEAD~1" }, "not a commit's id"],
  [{ path: "../home" }, "outside the workspace"],
  [{ ref: "absent" }, "couldn't find remote ref absent"],
  [{ sha: "0123456789ab" }, "there is no commit 0123456789ab"],
  [{ credentials: { username: "bot", password: "wrong" } }, "Authentication failed"],
])("refuses %j", async (changes, reason) => {
  expect(await clone(changes)).toMatchObject({ outcome: "failed", reason: expect.stringContaining(reason) });
});

test("an untrusted run cannot clone a local repository", async () => {
  const { reason } = await clone({ url: join(folder.path, "app") }, SUMMARY, { trusted: false });
  expect(reason).toContain("transport 'file' not allowed");
});
