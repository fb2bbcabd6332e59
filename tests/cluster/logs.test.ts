import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { afterAll, describe, expect, test } from "vitest";
import { eventually } from "./support/cluster.ts";
import { install } from "./support/installation.ts";
import { GATE, oneStage } from "./support/product.ts";

const MIB = 1024 * 1024;
const yard = await install();
afterAll(yard.stop);

const { fetchLog } = yard;
const digest = (bytes) => createHash("sha256").update(bytes).digest("hex");
const repeated = (character, count) => `head -c ${count} /dev/zero | tr '\\0' ${character}`;
const numbered = (from, to) =>
  Array.from({ length: to - from + 1 }, (_, index) => `${String(from + index).padStart(999, "0")}\n`).join("");
const printNumbered = (from, to) =>
  `python3 -c 'import sys; sys.stdout.writelines("%0999d\\n" % n for n in range(${from}, ${to + 1}))'`;

describe.concurrent("a log", () => {
  test("of a step that ends at once keeps its order, invalid UTF-8 and a last line without a line feed", async () => {
    const started = await yard.start(oneStage(["echo 1; echo 2 >&2; printf '\\377\\376\\r-\\n\\n'; printf last"]));
    await started.end();
    expect(Buffer.from(await (await fetchLog(started)).arrayBuffer()).toString("latin1")).toBe(
      "1\n2\n\xff\xfe\r-\n\nlast\n",
    );
  });

  test("is live, with times", async () => {
    const started = await yard.start(oneStage([`echo early; sleep 1; ${GATE}; echo late`]));
    await started.printed("early");
    const following = await fetchLog(started, "?follow&times");
    await started.openGate();
    const [early, late] = (await following.text()).split("\n").map((line) => line.split(" "));
    expect([early[1], late[1]]).toEqual(["early", "late"]);
    expect(Date.parse(late[0])).toBeGreaterThan(Date.parse(early[0]));
  });

  test("keeps the 5 MiB lines of parallel steps whole", async () => {
    const steps = ["a", "b"].map(
      (own) => `touch ${own}; until [ -e a ] && [ -e b ]; do sleep 0.1; done; ${repeated(own, 5 * MIB)}; echo`,
    );
    const { log } = await yard.finish(oneStage([{ parallel: { steps } }]));
    expect(log.split("\n").sort().map(digest)).toEqual(["", "a".repeat(5 * MIB), "b".repeat(5 * MIB)].map(digest));
  });

  test("hides a secret's lines and encodings, also when it is split across writes", async () => {
    await yard.call("PUT", "/api/v1/secrets/pem", { value: 'first "line" &/\nsecond-line' });
    const script = `import base64, json, os, time, urllib.parse
key = os.environ["KEY"]
print(key, base64.b64encode(key.encode()).decode(), urllib.parse.quote(key), json.dumps(key), sep="\\n")
print("x" * 16380 + key[-11:-5], end=""); time.sleep(1); print(key[-5:])`;
    const { log } = await yard.finish(oneStage([{ run: { shell: "python", script, env: { KEY: "<+secrets.pem>" } } }]));
    expect(log).toBe(`***\n***\n***\n***\n"***"\n${"x".repeat(16_380)}***\n`);
  });

  test("survives the node's rotation", async () => {
    const started = await yard.start(
      oneStage([`echo start; ${GATE}; rm /tmp/gate; ${printNumbered(1, 12_000)}; ${GATE}; echo end`]),
    );
    await started.printed("start");
    await started.openGate();
    const { name } = (await started.pod()).metadata;
    await eventually(
      "a rotation",
      async () => (await yard.namespace.kubectl(["logs", name, "--limit-bytes=20"])).includes("start") === false,
    );
    await eventually("the second gate", () =>
      yard.namespace.kubectl(["exec", name, "--", "sh", "-c", "[ -e /tmp/gate ] || echo shut"]),
    );
    await started.openGate();
    expect(digest((await started.outcome()).log)).toBe(digest(`start\n${numbered(1, 12_000)}end\n`));
  });
});

/** How far a process's resident memory rises above what it holds now, in MB. */
function watchMemory({ pid }) {
  const read = (field) =>
    (Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]) * 1024) / 1e6;
  writeFileSync(`/proc/${pid}/clear_refs`, "5");
  const before = read("VmRSS");
  return () => Math.round(read("VmHWM") - before);
}

/** Streams 100 MiB through a new executor and API, and gives the larger rise in MB. */
async function riseFromLargeLog() {
  const lines = Math.floor((100 * MIB) / 1000) - 1;
  const [executor, api] = await Promise.all(["executor", "api"].map(yard.startServices));
  const script = `echo start; ${GATE}; ${printNumbered(1, lines)}`;
  const started = await yard.start(oneStage([{ run: { script, env: { KEY: "<+secrets.key>" } } }]));
  await started.printed("start");
  const rises = [executor, api].map(watchMemory);
  await started.openGate();
  expect((await started.end()).status).toBe("succeeded");
  const log = await (await fetchLog(started, "", api)).text();
  const [executorMb, apiMb] = rises.map((rise) => rise());
  await Promise.all([executor.stop(), api.stop()]);

  // The kubelet can drop lines when it rotates the file during a burst, so the Docker tests check that none is lost.
  const numbers = log.match(/^\d{999}$/gm).map(Number);
  const notes = log.match(/\[switchyard.*/g) ?? [];
  console.log(`100 MiB of log added ${executorMb} MB to the executor and ${apiMb} MB to the API`);
  console.log(`${lines - numbers.length} lines were missing; notes: ${notes}`);
  expect(numbers.findIndex((number, index) => index > 0 && number <= numbers[index - 1])).toBe(-1);
  return numbers.length > lines / 2 ? Math.max(executorMb, apiMb) : Number.POSITIVE_INFINITY;
}

test("100 MiB of log arrive in order, and add under 50 MB to the executor and the API", async () => {
  await yard.executor.stop();
  await yard.call("PUT", "/api/v1/secrets/key", { value: "something-to-look-for" });
  // When the collector runs only ever adds to a peak, so the best of three counts. A log held in memory fails them all.
  let rise = Number.POSITIVE_INFINITY;
  for (let round = 0; round < 3 && rise >= 50; round += 1) rise = await riseFromLargeLog();
  expect(rise).toBeLessThan(50);
});
