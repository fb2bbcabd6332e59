import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { Keyring, openBus } from "@switchyard/bus";
import { expect, onTestFinished, test } from "vitest";
import { commandLineOf, isAlive, testFolder, until } from "../../../tests/support/index.ts";
import { startEmbeddedBus } from "../src/index.ts";

const log = { warn() {}, error() {} };
const open = (url) => openBus({ url, keyring: new Keyring(undefined), log });

async function start(options) {
  const nats = await startEmbeddedBus({ sync: false, ...options });
  onTestFinished(nats.stop);
  return nats;
}

test("listens on loopback, wants its password, and shows that password nowhere", async () => {
  const dataDir = testFolder();
  const nats = await start({ dataDir });
  const { port, password } = new URL(nats.url);
  const socket = connect(Number(port), "127.0.0.1");
  const [greeting] = await once(socket, "data");
  socket.destroy();
  expect(JSON.parse(String(greeting).slice("INFO ".length))).toMatchObject({ host: "127.0.0.1", auth_required: true });
  await expect(open(`nats://127.0.0.1:${port}`)).rejects.toThrow(/authorization/i);
  const commandLine = commandLineOf(nats.pid());
  expect(commandLine).toContain("nats-server");
  expect(commandLine).not.toContain(password);
  expect(readdirSync(dataDir)).not.toContain("nats.conf");
});

test.each([
  [undefined, true],
  [false, undefined],
])("with sync: %s, the server reports sync_always: %s", async (sync, always) => {
  const dataDir = testFolder();
  const extraConfig = `http: "127.0.0.1:-1"\nports_file_dir: ${JSON.stringify(dataDir)}`;
  await start({ dataDir, sync, extraConfig });
  const portsFile = await until("the ports file", () => readdirSync(dataDir).find((name) => name.endsWith(".ports")));
  const { monitoring } = JSON.parse(readFileSync(join(dataDir, portsFile), "utf8"));
  const { config } = await (await fetch(`${monitoring[0]}/jsz`)).json();
  expect(config.sync_always).toBe(always);
});

test.each([["data"], ['a folder with "quotes", $HOME and é'], ["long-".repeat(30)]])(
  "keeps its data in %j, and refuses a second server there",
  async (name) => {
    const dataDir = join(testFolder(), name);
    const first = await start({ dataDir });
    await expect(startEmbeddedBus({ dataDir })).rejects.toThrow(`another Switchyard is using ${dataDir}`);
    const before = await open(first.url);
    await before.pipelines.put("kept", { yaml: "text" });
    await before.close();
    await first.stop();
    const after = await open((await start({ dataDir })).url);
    expect((await after.pipelines.get("kept")).yaml).toBe("text");
    await after.close();
  },
);

test("dies with a parent that is killed, and leaves the folder free", async () => {
  const dataDir = testFolder();
  const program = `
    const { startEmbeddedBus } = await import(${JSON.stringify(new URL("../src/index.ts", import.meta.url))});
    console.log(String((await startEmbeddedBus({ dataDir: ${JSON.stringify(dataDir)} })).pid()));`;
  const parent = spawn(process.execPath, ["--import", "tsx", "--input-type=module", "--eval", program]);
  const pid = Number(String((await once(parent.stdout, "data"))[0]));
  expect(isAlive(pid)).toBe(true);
  parent.kill("SIGKILL");
  await until("the server to end", () => !isAlive(pid));
  expect((await start({ dataDir })).pid()).not.toBe(pid);
});

test("reports a crash, but not a halt", async () => {
  const crashes = [];
  const nats = await start({ dataDir: testFolder(), onCrash: (lines) => crashes.push(lines) });
  await nats.halt("SIGKILL");
  await nats.resume();
  expect(crashes).toEqual([]);
  process.kill(nats.pid(), "SIGKILL");
  await until("the report", () => crashes.length === 1);
  expect(crashes[0]).toContain("Server is ready");
});

test("says why a server did not start", async () => {
  await expect(startEmbeddedBus({ dataDir: testFolder(), extraConfig: "no_such_key: 1" })).rejects.toThrow(
    "no_such_key",
  );
});
