import { deriveId } from "@switchyard/values";
import { afterAll, expect, test } from "vitest";
import { startTestBus, until } from "../../../tests/support/index.ts";

const { bus, stop } = await startTestBus();
afterAll(stop);

function writer(runId, stepKey) {
  const id = { runId, stepKey, attempt: 1 };
  let revision = 0;
  const write = async (texts, extra = {}) => {
    const parts = [texts].flat().map((text, at) => ({ at, bytes: Buffer.from(text, "latin1") }));
    revision = await bus.logs.append(id, { parts, position: "p", ...extra }, revision);
    return revision;
  };
  return { id, write };
}

async function entries(runId, query?) {
  const found = [];
  for await (const entry of bus.logs.read(runId, query)) found.push({ ...entry, text: entry.bytes.toString("latin1") });
  return found;
}
const texts = async (runId, query?) => (await entries(runId, query)).map(({ text }) => text);

test("a long line stays whole among another step's lines, and every cursor reads on exactly", async () => {
  const runId = deriveId("long");
  const [a, b] = [writer(runId, "a"), writer(runId, "b")];
  await a.write("abandoned", { unfinished: true });
  const lineFrom = await a.write("long ", { unfinished: true });
  await b.write(["b1\n", "b2 \xff\n"]);
  await a.write("line", { unfinished: true });
  await a.write(["\n", "a2\n"], { lineFrom });
  const expected = ["b1\n", "b2 \xff\n", "long ", "line", "\n", "a2\n"];
  expect(await texts(runId)).toEqual(expected);
  expect(await texts(runId, { stepKey: "b", attempt: 1 })).toEqual(expected.slice(0, 2));
  expect(await texts(runId, { stepKey: ">" })).toEqual([]);
  for (const [index, { cursor }] of (await entries(runId)).entries()) {
    expect(await texts(runId, { after: cursor })).toEqual(expected.slice(index + 1));
  }
});

test("a writer that has fallen behind is refused", async () => {
  const runId = deriveId("stale");
  await writer(runId, "a").write("first\n", { position: "6" });
  const late = writer(runId, "a");
  expect(await late.write("first\n")).toBeUndefined();
  expect((await bus.logs.lastChunk(late.id)).value.position).toBe("6");
});

test("a follower gets lines as they come, and those stored just before the end", async () => {
  const runId = deriveId("follow");
  const step = writer(runId, "a");
  const seen = [];
  const isOver = async () => seen.length === 1 && Boolean(await step.write("last\n"));
  const reading = (async () => {
    for await (const { bytes } of bus.logs.read(runId, { follow: { isOver } })) seen.push(String(bytes));
  })();
  await step.write("live\n");
  await until("a live line", () => seen.length > 0);
  await reading;
  expect(seen).toEqual(["live\n", "last\n"]);
});

test("a rewrite leaves only the changed copy of that attempt", async () => {
  const runId = deriveId("rewrite");
  const step = writer(runId, "a");
  await writer(runId, "b").write("x stays\n");
  await step.write("x\n", { lineFrom: await step.write("long ", { unfinished: true }) });
  await bus.logs.rewrite(step.id, (bytes) => Buffer.from(String(bytes).replace("x", "*")));
  expect((await texts(runId)).join("")).toBe("x stays\nlong *\n");
});
