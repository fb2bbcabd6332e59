import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:net";
import { jetstreamManager } from "@nats-io/jetstream";
import { connect } from "@nats-io/transport-node";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { startTestBus, TEST_MASTER_KEY, until } from "../../../tests/support/index.ts";
import { Keyring, KeyringError, newMasterKey, openBus, ServerTooOldError } from "../src/index.ts";

const log = { warn() {}, error() {} };
let started;
let bus;
beforeAll(async () => {
  started = await startTestBus();
  bus = started.bus;
});
afterAll(() => started.stop());

async function another(keyring) {
  const other = await openBus({ url: started.nats.url, keyring, log });
  onTestFinished(other.close);
  return other;
}

async function rawManager() {
  const { host: servers, username: user, password: pass } = new URL(started.nats.url);
  const raw = await connect({ servers, user, pass });
  onTestFinished(() => raw.close());
  return jetstreamManager(raw);
}

test("a document keeps every revision, through a deletion", async () => {
  const first = await bus.templates.put("a.b@1.0", { yaml: "one" });
  expect(await bus.templates.put("a.b@1.0", { yaml: "one" })).toEqual({ ...first, created: false, changed: false });
  const second = await bus.templates.put("a.b@1.0", { yaml: "two" });
  expect([await bus.templates.delete("a.b@1.0"), await bus.templates.delete("a.b@1.0")]).toEqual([true, false]);
  expect(await bus.templates.get("a.b@1.0")).toBeUndefined();
  expect((await bus.templates.at(first.revision)).yaml).toBe("one");
  expect((await bus.templates.asOf("a.b@1.0", second.revision)).yaml).toBe("two");
  expect(await bus.templates.namesEverUsed()).toEqual(["a.b@1.0"]);
});

test("writers at once lose nothing", async () => {
  const puts = await Promise.all([1, 2, 3, 4, 5].map((each) => bus.pipelines.put("raced", { yaml: `${each}` })));
  expect(puts.filter(({ created }) => created)).toHaveLength(1);
  expect(new Set(puts.map(({ revision }) => revision)).size).toBe(5);
  const numbers = await Promise.all([1, 2, 3, 4, 5].map(() => bus.runs.takeNumbers("raced", 2)));
  expect(numbers.toSorted()).toEqual([1, 3, 5, 7, 9]);
});

test("a value larger than a NATS message comes back whole", async () => {
  const yaml = randomBytes(3 * 1024 * 1024).toString("base64");
  await bus.pipelines.put("large", { yaml });
  expect((await bus.pipelines.get("large")).yaml === yaml).toBe(true);
});

test("a follower has every acknowledged write once it has caught up, also after NATS restarts", async () => {
  const view = new Map();
  const follower = bus.pipelines.follow((name, document) => view.set(name, document?.yaml));
  onTestFinished(() => follower.stop());
  for (const yaml of ["one", "two", "three"]) {
    if (yaml === "three") {
      await started.nats.halt("SIGKILL");
      await until("the loss", () => !bus.isConnected());
      await started.nats.resume();
      await until("the connection", () => bus.isConnected());
    }
    await bus.pipelines.put("followed", { yaml });
    await follower.catchUp();
    expect(view.get("followed")).toBe(yaml);
  }
});

test("a follower whose consumer has gone silent makes another", async () => {
  const follower = bus.rules.follow(() => {});
  onTestFinished(() => follower.stop());
  await bus.rules.put("first", { yaml: "one" });
  await follower.catchUp();
  const { consumers } = await rawManager();
  const [{ name }] = await consumers.list("switchyard-rules").next();
  // Paused, it still sends heartbeats, so the client by itself would never notice.
  await consumers.pause("switchyard-rules", name, new Date(Date.now() + 3_600_000));
  const { revision } = await bus.rules.put("second", { yaml: "two" });
  await follower.catchUp();
  expect(follower.revision).toBe(revision);
});

test("no stream lets a replica answer a read, as one that has just rejoined is behind", async () => {
  const streams = await (await rawManager()).streams.list().next();
  expect(streams.map(({ config }) => config.name)).toContain("KV_switchyard-runs");
  expect(streams.filter(({ config }) => config.allow_direct)).toEqual([]);
});

test("a secret opens only with its key, and a new key can take over", async () => {
  const secret = { open: {}, hidden: { value: "s3cret" }, only: {} };
  await bus.secrets.put("key.one", secret);
  const newKey = newMasterKey();
  const withNewOnly = await another(new Keyring(newKey));
  await expect(withNewOnly.secrets.reveal("key.one")).rejects.toThrow(KeyringError);
  const withBoth = await another(new Keyring(newKey, [TEST_MASTER_KEY]));
  expect([await withBoth.secrets.reseal("key.one"), await withBoth.secrets.reseal("key.one")]).toEqual([true, false]);
  expect(await withNewOnly.secrets.reveal("key.one")).toEqual(secret);
});

test("a sealed value does not open for another purpose", () => {
  const keyring = new Keyring(newMasterKey());
  expect(() => keyring.open(keyring.seal("text", "secret a"), "secret b")).toThrow("damaged");
});

test("a server that greets with an old version is refused by that version", async () => {
  const old = createServer((socket) => {
    socket.write('INFO {"server_id":"old","version":"2.9.10","proto":1,"headers":true,"max_payload":1048576}\r\n');
    socket.on("data", (data) => String(data).includes("PING") && socket.write("PONG\r\n"));
  }).listen(0, "127.0.0.1");
  await once(old, "listening");
  onTestFinished(() => void old.close());
  await expect(
    openBus({ url: `127.0.0.1:${old.address().port}`, keyring: new Keyring(undefined), log }),
  ).rejects.toThrow(new ServerTooOldError("NATS 2.9.10 is too old: Switchyard needs 2.12 or newer"));
});
