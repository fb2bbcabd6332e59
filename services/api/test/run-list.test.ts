import { DEFAULT_STORAGE } from "@switchyard/bus";
import { expect, onTestFinished, test } from "vitest";
import { startTestBus, until } from "../../../tests/support/index.ts";
import { RunList } from "../src/run-list.ts";
import { sampleRun } from "./sample-run.ts";

test("the index lets go of an expired run, though an older one still changes", async () => {
  const { bus, stop } = await startTestBus({ ...DEFAULT_STORAGE, runRetentionMs: 1500 });
  const list = new RunList(bus, console);
  onTestFinished(() => list.stop().then(stop));
  const [lasting, brief] = [sampleRun("lasting", { createdAt: 1 }), sampleRun("brief", { createdAt: 2 })];
  const keep = async (run) => bus.runs.save(run, (await bus.runs.get(run.id))?.revision ?? 0);
  async function listed(kept, wanted) {
    await until(`${wanted.length} runs`, async () => {
      for (const run of kept) await keep(run);
      return String([...(await list.now()).newestFirst({})].map(({ id }) => id)) === String(wanted);
    });
  }
  await listed([lasting, brief], [brief.id, lasting.id]);
  await listed([lasting], [lasting.id]);
  expect(await bus.runs.get(brief.id)).toBeUndefined();
  await listed([], []);
});
