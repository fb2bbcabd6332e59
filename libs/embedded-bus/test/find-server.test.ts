import { createHash } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { create } from "tar";
import { expect, onTestFinished, test } from "vitest";
import { testFolder } from "../../../tests/support/index.ts";
import { download } from "../src/download.ts";
import { findServer } from "../src/find-server.ts";
import { PINNED_VERSION } from "../src/releases.ts";

const standIn = (path, version) => writeFileSync(path, `#!/bin/sh\necho "nats-server: v${version}"\n`, { mode: 0o755 });

test.each([
  ["2.12.0", true],
  ["3.0.1", true],
  ["2.11.9", false],
  ["2.9.10", false],
])("version %s on PATH is used: %s", async (version, isUsed) => {
  const folder = testFolder();
  const cached = join(folder, `nats-server-${PINNED_VERSION}-${process.platform}-${process.arch}`);
  standIn(join(folder, "nats-server"), version);
  standIn(cached, PINNED_VERSION);
  const told = [];
  const found = await findServer({ PATH: folder, SWITCHYARD_CACHE_DIR: folder }, (message) => told.push(message));
  expect(found).toBe(isUsed ? "nats-server" : cached);
  expect(told).toEqual(isUsed ? [] : [`nats-server ${version} on PATH is older than 2.12, so it is not used`]);
});

async function serveRelease() {
  const folder = testFolder();
  mkdirSync(join(folder, "release"));
  writeFileSync(join(folder, "release/nats-server"), "the server");
  await create({ gzip: true, cwd: folder, file: join(folder, "release.tgz") }, ["release"]);
  const archive = readFileSync(join(folder, "release.tgz"));
  const server = createServer((_request, reply) => reply.end(archive)).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  const sha256 = createHash("sha256").update(archive).digest("hex");
  return { from: { url: `http://127.0.0.1:${server.address().port}/` }, sha256, entry: "release/nats-server" };
}

test("two downloads at once leave one whole server", async () => {
  const [release, cache] = [await serveRelease(), testFolder()];
  await Promise.all([download(release, join(cache, "server")), download(release, join(cache, "server"))]);
  expect(readdirSync(cache)).toEqual(["server"]);
  expect(readFileSync(join(cache, "server"), "utf8")).toBe("the server");
});

test("a download with another checksum leaves nothing", async () => {
  const [release, cache] = [await serveRelease(), testFolder()];
  await expect(download({ ...release, sha256: "0".repeat(64) }, join(cache, "server"))).rejects.toThrow(
    "not the pinned",
  );
  expect(readdirSync(cache)).toEqual([]);
});
