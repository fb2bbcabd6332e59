import { randomBytes } from "node:crypto";
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { afterAll, beforeEach, expect, test } from "vitest";
import { startTestBus } from "../../../tests/support/index.ts";

const { bus, stop } = await startTestBus();
const { caches } = bus;
afterAll(stop);
beforeEach(async () => void (await caches.clear()));

const base = { pipeline: "app", trusted: true, key: "k", paths: ["deps"], platform: "linux/amd64", roots: ["deps"] };
const save = (changes, pieces = [Buffer.from("0123456789")]) =>
  caches.save({ ...base, expiresAt: Date.now() + 3_600_000, ...changes }, Readable.from(pieces));
const keys = async () => (await caches.list()).map(({ key }) => key);

test("an archive comes back whole, only to the same pipeline, trust, paths and platform", async () => {
  const pieces = Array.from({ length: 30 }, () => randomBytes(100_000));
  await save({}, pieces);
  expect((await buffer(caches.read(await caches.find(base)))).equals(Buffer.concat(pieces))).toBe(true);
  for (const other of [{ pipeline: "b" }, { trusted: false }, { paths: ["x"] }, { platform: "linux/arm64" }]) {
    expect(await caches.find({ ...base, ...other })).toBeUndefined();
  }
});

test("a failed save keeps the old entry, and a replaced archive cannot be read as if it were empty", async () => {
  const old = await save({});
  const broken = (async function* () {
    yield randomBytes(600_000);
    throw new Error("cut off");
  })();
  await expect(save({}, broken)).rejects.toThrow("cut off");
  expect(await caches.find(base)).toEqual(old);
  await save({});
  await expect(buffer(caches.read(old))).rejects.toThrow("replaced or cleared");
});

test("pruning drops expired entries, then the oldest past the total", async () => {
  for (const key of ["old", "middle", "new"]) await save({ key });
  await save({ key: "expired", expiresAt: 1 });
  expect(await caches.find({ ...base, key: "expired" })).toBeUndefined();
  await caches.prune(25);
  expect(await keys()).toEqual(["new", "middle"]);
});

test("clearing takes only what the filter names", async () => {
  await save({ key: "mine" });
  await save({ key: "theirs", pipeline: "other" });
  expect(await caches.clear({ pipeline: "app" })).toMatchObject([{ key: "mine" }]);
  expect(await keys()).toEqual(["theirs"]);
});
