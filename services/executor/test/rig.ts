import { Keyring } from "@switchyard/bus";
import { scratchFolder, startTestBus, startTestHost, TEST_MASTER_KEY, until } from "../../../tests/support/index.ts";
import { executor } from "../src/index.ts";
import { script, taskOf } from "./tasks.ts";

/** An executor on a real bus, with the test in the dispatcher's place. */
export async function startRig({ settings = {}, ...options } = {}) {
  const { bus, nats, stop: stopBus } = await startTestBus();
  const folder = scratchFolder();
  const inputs = [];
  const inbox = await bus.runInputs.work({ concurrency: 1, handle: async (input) => void inputs.push(input) });
  const startExecutor = () =>
    startTestHost({ services: [executor], nats, settings: { dataDir: folder.path, ...settings }, ...options });
  let host = await startExecutor();

  const saveRun = async (id, status) => {
    const root = { key: "", kind: "group", name: "", status, attempt: 0 };
    const facts = { pipeline: "app", revision: 1, templates: {}, eventId: id, eventType: "push", number: 1 };
    const run = { v: 1, id, ...facts, status, createdAt: 0, root, outbox: [] };
    await bus.runs.save(run, (await bus.runs.get(id))?.revision ?? 0);
  };

  async function send(changes) {
    const task = taskOf(typeof changes === "string" ? { action: script(changes) } : changes);
    await saveRun(task.runId, "running");
    await bus.steps.sendTask(task);
    const told = (kind) =>
      inputs.filter((input) => input.kind === kind && input.runId === task.runId && input.stepKey === task.stepKey);
    const bytes = async () => {
      const parts = [];
      for await (const entry of bus.logs.read(task.runId, { stepKey: task.stepKey })) parts.push(entry.bytes);
      return Buffer.concat(parts);
    };
    const log = async () => String(await bytes());
    const finished = async () => {
      const { result } = await until("the step's end", () => told("step-finished")[0]);
      const { outputs, secretOutputs } = (await bus.steps.attempt(task)).value;
      const secrets = secretOutputs && bus.steps.openOutputs(task, secretOutputs);
      return { ...result, outputs, secrets, log: await log() };
    };
    const printed = (pattern) => until(`${pattern} in the log`, async () => pattern.exec(await log()));
    return { task, told, bytes, log, finished, printed, requestStop: () => bus.steps.requestStop(task) };
  }

  const run = async (changes) => (await send(changes)).finished();

  /** Runs steps one after another in one workspace. */
  function stage(common = {}) {
    const { runId, workspace } = taskOf();
    let count = 0;
    return (changes) => {
      const own = typeof changes === "string" ? { action: script(changes) } : changes;
      return run({ runId, workspace: { ...workspace, shared: true }, stepKey: `0-${count++}`, ...common, ...own });
    };
  }

  return {
    bus,
    nats,
    keyring: new Keyring(TEST_MASTER_KEY),
    dataDir: folder.path,
    send,
    run,
    stage,
    saveRun,
    async restart(meanwhile = async () => {}) {
      await host.stop();
      await meanwhile();
      host = await startExecutor();
    },
    async stop() {
      await host.stop();
      await inbox.stop();
      await stopBus();
      folder.remove();
    },
  };
}
