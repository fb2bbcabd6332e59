import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { expect } from "vitest";
import { z } from "zod";
import { until } from "../../../tests/support/index.ts";
import { openBackend } from "../src/backends/table.ts";
import { configShape } from "../src/config.ts";
import { taskOf } from "./tasks.ts";

export const ECHO_SERVER = `echo started >&2; n=0; while read -r line; do n=$((n+1)); echo "{\\"id\\":$n,\\"size\\":\${#line}}"; done`;

/** Every backend must keep one `stdio` step alive and answering through a new attachment and a change of executor. */
export async function checkStdio(settings, program) {
  const step = { ...taskOf(program), stdio: true, background: { hostname: "server", ports: [] } };
  const limits = { outputBytes: 1024, logBytes: 1 << 20 };
  const context = {
    config: z.object(configShape).parse({}),
    settings: { ...settings, limits },
    bus: { installationId: step.runId },
  };
  const notes = {};
  const stop = new AbortController();
  let printed = "";
  const log = {
    position: "",
    lines(_at, bytes, position) {
      printed += bytes;
      log.position = position;
    },
    say: (text) => log.lines(0, `${text}\n`, log.position),
    ...{ piece() {}, restartLine() {}, async drain() {} },
  };

  async function newExecutor() {
    const backend = await openBackend({ ...context, log: { info() {}, warn() {} } });
    const leave = new AbortController();
    let onReady = () => {};
    const ready = new Promise((resolve) => {
      onReady = resolve;
    });
    const note = async (name, value) => void Object.assign(notes, { [name]: value });
    const progress = { async waiting() {}, async started() {}, ready: async () => onReady() };
    const control = { notes, note, log, ...progress, stop: stop.signal, leave: leave.signal };
    const ending = backend.run(step, control);
    await Promise.race([ready, ending]);
    const ask = async (text) => {
      const attachment = await backend.attach(step, control);
      const answers = createInterface({ input: Readable.from(attachment.output) })[Symbol.asyncIterator]();
      await attachment.write(Buffer.from(`${text}\n`));
      const { value } = await answers.next();
      attachment.close();
      expect((await answers.next()).done).toBe(true);
      return JSON.parse(value);
    };
    const quit = async () => {
      leave.abort();
      await ending.catch(() => {});
      await backend.close();
    };
    return { backend, ending, ask, quit };
  }

  let executor = await newExecutor();
  try {
    expect(await executor.ask("one")).toEqual({ id: 1, size: 3 });
    expect(await executor.ask("x".repeat(100_000))).toEqual({ id: 2, size: 100_000 });
    await until("the log", () => printed);
    await executor.quit();
    executor = await newExecutor();
    expect(await executor.ask("three")).toEqual({ id: 3, size: 5 });
    stop.abort();
    expect(await executor.ending).toMatchObject({ outcome: "stopped" });
    expect(printed).toMatch(/^started\n(Terminated\n)?$/);
  } finally {
    await executor.backend.cleanUp(step);
    await executor.quit();
  }
}
