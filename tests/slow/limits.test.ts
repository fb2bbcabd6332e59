import { execFileSync } from "node:child_process";
import { closeSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { openUpkeep } from "@switchyard/bus";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { useBuiltCli } from "../support/built-cli.ts";
import { httpClient, TEST_TOKEN, until } from "../support/index.ts";

const MIB = 1024 * 1024;
const PATIENCE = 240;
const cli = useBuiltCli();
let server;
let request;

beforeAll(async () => {
  const config = cli.write("switchyard.yaml", "bus: {sync: false}");
  const env = { NODE_OPTIONS: "--max-old-space-size=256", SWITCHYARD_TOKEN: TEST_TOKEN };
  server = await cli.up(["--data-dir", "data", "--config", config], { env });
  request = httpClient(server.url, TEST_TOKEN);
});

async function start(name, steps) {
  const pipeline = { stages: [{ steps }] };
  expect((await request("PUT", `/api/v1/pipelines/${name}`, JSON.stringify({ pipeline }))).status).toBe(201);
  return (await request("POST", `/api/v1/pipelines/${name}/runs`, {})).json.id;
}

async function endOf(id) {
  const status = async () => (await request("GET", `/api/v1/runs/${id}`)).json.status;
  await until("the run's end", async () => ["succeeded", "failed"].includes(await status()), PATIENCE);
  return status();
}

test.each([
  ["lines", `yes ${"x".repeat(99)}`, `${"x".repeat(99)}\n`],
  ["one-line", "tr '\\0' x </dev/zero", "x"],
])(
  "a log of %s is cut at 100 MiB with a mark, its step ends, and it reads back",
  async (name, source, piece) => {
    const id = await start(name, [{ name: "loud", run: `${source} | head -c ${110 * MIB}` }, "echo next"]);
    expect(await endOf(id)).toBe("succeeded");
    const logs = `/api/v1/runs/${id}/logs`;
    const { text } = await request("GET", `${logs}?step=loud`);
    const mark = "\n[switchyard] the log is cut here, at its limit of 100 MiB\n";
    expect([text.length, text.slice(-mark.length)]).toEqual([100 * MIB + mark.length, mark]);
    expect(text.startsWith(piece.repeat((100 * MIB) / piece.length))).toBe(true);
    expect((await request("GET", `${logs}?tail=2`)).text).toBe(`${mark.slice(1)}next\n`);
  },
  2000 * PATIENCE,
);

test(
  "an executor runs 500 steps at once, 450 of one pipeline, and the rest wait and run once",
  async () => {
    const [gate, ledger] = [join(cli.folder, "gate"), join(cli.folder, cli.write("ledger", ""))];
    execFileSync("mkfifo", [gate]);
    // So that a failure leaves no step waiting.
    onTestFinished(() => closeSync(openSync(gate, "r+")));
    // Opening a pipe waits for its other end, and takes no processor time.
    const waiting = (name, count) => ({
      run: `echo +${name}.<+matrix.n> >>${ledger}; : <${gate}; echo - >>${ledger}`,
      strategy: { matrix: { n: [...Array(count).keys()] } },
    });
    const lines = () => readFileSync(ledger, "utf8").split("\n").filter(Boolean);
    const bus = await openUpkeep({ url: readFileSync(join(cli.folder, "data/nats-url"), "utf8").trim(), log: console });
    onTestFinished(bus.close);
    async function settlesAt(running, sent) {
      const queued = async () => (await bus.survey()).streams.find(({ name }) => name === "step-tasks").messages;
      await until(
        `${running} of ${sent}`,
        async () => lines().length >= running && (await queued()) === sent,
        PATIENCE,
      );
      expect((await request("GET", "/metrics")).text).toMatch(
        new RegExp(`^switchyard_steps_active\\S* ${running}$`, "m"),
      );
    }

    const ids = [await start("wide", [{ parallel: { steps: [waiting("a", 230), waiting("b", 230)] } }])];
    await settlesAt(450, 460);
    for (const name of "cdefgh") ids.push(await start(name, [waiting(name, 10)]));
    await settlesAt(500, 520);

    const opened = openSync(gate, "r+");
    onTestFinished(() => closeSync(opened));
    for (const id of ids) expect(await endOf(id)).toBe("succeeded");
    let [running, most] = [0, 0];
    for (const line of lines()) {
      running += line === "-" ? -1 : 1;
      most = Math.max(most, running);
    }
    const started = lines().filter((line) => line !== "-");
    expect([most, started.length, new Set(started).size]).toEqual([500, 520, 520]);
  },
  4000 * PATIENCE,
);
