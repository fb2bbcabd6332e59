import { randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { Header } from "tar";
import { afterAll, expect, test } from "vitest";
import { startRig } from "./rig.ts";

const rig = await startRig({ config: { cache: { maxSize: "3MiB" } } });
afterAll(rig.stop);

/** Each call of the result is a run of one pipeline: `before`, restore, `during`, save. */
function pipelineWith(spec) {
  const pipeline = randomUUID();
  const cache = { slot: "stage", key: ["k"], paths: ["deps"], ...spec };
  const run = async (during, { before = "true", ...common } = {}) => {
    const step = rig.stage({ pipeline, ...common });
    await step(before);
    const endings = [await step({ action: { kind: "cache-restore", cache } }), await step(during)];
    endings.push(await step({ action: { kind: "cache-save", cache } }));
    expect(endings.map(({ outcome }) => outcome)).toEqual(["succeeded", "succeeded", "succeeded"]);
    const [restore, printed, save] = endings.map(({ log }) => log.trim());
    return { restore, printed, save };
  };
  return Object.assign(run, { entries: () => rig.bus.caches.list({ pipeline }) });
}

test("files, links and modes come back, in the workspace, the home folder and an absolute path", async () => {
  const absolute = join(rig.dataDir, "absolute");
  const run = pipelineWith({ paths: ["/harness/deps/", "deps/bin", "~/.m2", absolute, "-odd file", "absent"] });
  const long = `deps/${"é".repeat(90)}`;
  const first =
    await run(`mkdir -p deps/bin ~/.m2 ${absolute}; head -c 2000000 /dev/urandom >${long}; ln ${long} deps/hard
    echo 'echo tool' >deps/bin/tool; chmod +x deps/bin/tool; ln -s /bin/sh deps/shell
    echo home >~/.m2/a; echo absolute >${absolute}/a; echo odd >'./-odd file'`);
  expect(first.restore).toContain("no cache for the key k");
  expect(first.save).toContain("saved the cache k");
  rmSync(absolute, { recursive: true });
  const check = `deps/shell -c deps/bin/tool; cmp ${long} deps/hard; cat ~/.m2/a ${absolute}/a ./-odd* deps/cloned`;
  const second = await run(check, { before: "mkdir deps; echo cloned >deps/cloned" });
  expect(second.printed).toBe("tool\nhome\nabsolute\nodd\ncloned");
});

test("a key follows the files it hashes, as they were at the restore", async () => {
  const run = pipelineWith({ key: ["v1-", { hashFiles: ["**/*.lock", "!skip/**"] }] });
  const files = (text, ignored) => ({ before: `mkdir a skip; echo ${text} >a/x.lock; echo ${ignored} >skip/x.lock` });
  await run("mkdir deps; echo one >deps/f; echo changed >a/x.lock", files("one", 1));
  const same = await run("cat deps/f", files("one", 2));
  expect(same.printed).toBe("one");
  expect(same.save).toMatch(/v1-[0-9a-f]{64} is up to date/);
  expect((await run("true", files("two", 1))).restore).toContain("there is no cache");
  expect((await run("true")).restore).toContain("no file matches **/*.lock");
});

test("an untrusted run reads a trusted cache, and cannot change it", async () => {
  const run = pipelineWith({});
  await run("mkdir deps; echo good >deps/f");
  expect((await run("cat deps/f; echo bad >deps/f", { trusted: false })).printed).toBe("good");
  expect((await run("cat deps/f")).printed).toBe("good");
});

test.each([
  [{}, "mkdir deps; head -c 4000000 /dev/zero >deps/f", "not saved: it is over the limit of 3 MiB"],
  [{}, "true", "nothing to cache: there is no deps"],
  [{ paths: ["../home"] }, "true", "not saved: ../home leads out of the workspace"],
])("a save that cannot work is only a line in the log: %#", async (spec, during, message) => {
  const run = pipelineWith(spec);
  expect((await run(during)).save).toContain(message);
  expect(await run.entries()).toEqual([]);
});

test("a link in the workspace does not lead a restore elsewhere", async () => {
  const outside = join(rig.dataDir, "linked");
  mkdirSync(outside);
  const run = pipelineWith({ paths: ["a/deps"] });
  await run("mkdir -p a/deps/sub; touch a/deps/sub/f");
  await run("test -f a/deps/sub/f", { before: `mkdir a; ln -s ${outside} a/deps` });
  await run("test -f a/deps/sub/f", { before: `mkdir -p a/deps; ln -s ${outside} a/deps/sub` });
  expect((await run("true", { before: `ln -s ${outside} a` })).restore).toMatch(/not restored: .*\/a is a link/);
  expect(readdirSync(outside)).toEqual([]);
});

const escaped = join(rig.dataDir, "escaped");
test.each([
  ["a step up", [{ path: "r/../escaped" }]],
  ["an absolute name", [{ path: escaped }]],
  ["a file under a link", [{ path: "r/l", type: "SymbolicLink", linkpath: rig.dataDir }, { path: "r/l/escaped" }]],
  ["a folder replaced by a link", [{ path: "r", type: "SymbolicLink", linkpath: rig.dataDir }, { path: "r/escaped" }]],
  ["a hard link to the outside", [{ path: "r/l", type: "Link", linkpath: escaped }]],
  ["a device", [{ path: "r/d", type: "CharacterDevice" }]],
])("an archive with %s restores nothing", async (_name, entries) => {
  const run = pipelineWith({});
  await run("mkdir deps");
  const blocks = [{ path: "r/", type: "Directory" }, { path: "r/fine" }, ...entries].map((fields) => {
    const header = new Header({ type: "File", mode: 0o755, size: 0, mtime: new Date(), ...fields });
    header.encode();
    return header.block;
  });
  const [entry] = await run.entries();
  await rig.bus.caches.save({ ...entry, roots: ["r"] }, Readable.from([...blocks, Buffer.alloc(1024)]));
  expect(await run("ls")).toMatchObject({ restore: expect.stringContaining("could write outside"), printed: "" });
  expect(existsSync(escaped)).toBe(false);
});
