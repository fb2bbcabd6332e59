import { setTimeout as sleep } from "node:timers/promises";
import { FORGES } from "@switchyard/forges";
import { expect, onTestFinished, test } from "vitest";
import { LOGIN, startRepository } from "../../../tests/sources/support/git-repository.ts";
import { startForge } from "../../../tests/sources/support/mock-forge.ts";
import { discover } from "../src/discover.ts";
import { newReadCache, Reader } from "../src/reader.ts";

const MONOREPO = { select: "nearest", fallback: false, depth: 2 } as const;
const HOOK = "https://ci.example.com/hooks/forge";

async function open(type, cache = undefined) {
  const repository = await startRepository();
  const forge = await startForge(type, repository);
  const connector = {
    type,
    url: repository.server.url,
    apiUrl: forge.url,
    username: LOGIN.username,
    token: LOGIN.password,
  };
  const place = { path: "acme/app", forge: type, cloneUrl: repository.url };
  const reader = new Reader(place, connector, cache, new AbortController().signal);
  onTestFinished(() => reader.git.close());
  return { repository, forge, reader };
}

test.each([...FORGES.keys()])("%s gives refs, configs and their bytes, and keeps one webhook", async (type) => {
  const { repository, forge, reader } = await open(type);
  const content = Buffer.from("\ufeffon: push\n", "utf16le");
  const commit = repository.commit({
    ".harness/a b#1.yaml": content,
    ".harness/notes.md": "",
    "web/ui/.drone.yml": "",
  });
  repository.git("branch", "fix/one");
  repository.git("tag", "-am", "First", "v1");
  expect(await reader.defaultBranch()).toBe("main");
  expect(await reader.resolve({ kind: "branch", name: "fix/one" })).toBe(commit);
  expect(await reader.resolve({ kind: "tag", name: "v1" })).toBe(commit);
  await expect(reader.resolve({ kind: "tag", name: "main" })).rejects.toMatchObject({ details: { status: 404 } });

  const [root, ...others] = await discover(reader, commit, undefined);
  expect([root.files.map(({ path }) => path), others]).toEqual([[".harness/a b#1.yaml"], []]);
  const contents = await reader.read(commit, [...root.files, { path: "missing", isFolder: false }]);
  expect([...contents.values()].map((bytes) => Buffer.from(bytes))).toEqual([content]);
  expect(repository.server.requests).toEqual([]);
  expect((await discover(reader, commit, MONOREPO)).map(({ path }) => path)).toEqual([
    ".harness/",
    "web/ui/.drone.yml",
  ]);
  expect(repository.server.requests.length > 0).toBe(type === "gogs");

  for (const url of ["https://other.example.com/", HOOK, HOOK]) await reader.api.webhooks.install(url, "s3cret");
  expect(forge.hooks.map((hook) => JSON.stringify(hook).includes("s3cret"))).toEqual([true, true]);
  await reader.api.webhooks.remove(HOOK);
  expect(forge.hooks.map((hook) => hook.url ?? hook.config.url)).toEqual(["https://other.example.com/"]);
});

test.each([
  ["gitea", true, 2],
  ["gitlab", false, 3],
])(
  "%s lists a large tree in a few calls, and without git in as many as it takes",
  async (type, pagesSuffice, calls) => {
    const { repository, forge, reader } = await open(type);
    const filler = Array.from({ length: 1100 }, (_, at) => [`src/${at}`, ""]);
    const commit = repository.commit({ ...Object.fromEntries(filler), "web/.drone.yml": "" });
    expect(await reader.configFiles(commit)).toMatchObject([{ path: "web/.drone.yml" }]);
    expect([forge.requests.length, repository.server.requests.length === 0]).toEqual([calls, pagesSuffice]);
    const next = repository.commit({ "zoo/.drone.yml": "" });
    await repository.server.stop();
    expect(await reader.configFiles(next)).toHaveLength(2);
  },
);

test("what is cached expires", async () => {
  const { repository, forge, reader } = await open("github", newReadCache(1));
  const commit = repository.commit({ ".drone.yml": "" });
  await reader.configFiles(commit);
  await sleep(20);
  await reader.configFiles(commit);
  expect(forge.requests).toHaveLength(2);
});
