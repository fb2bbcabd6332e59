import { createHmac, randomUUID } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { resourceOwner } from "@switchyard/bus";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { SERVICES } from "../../apps/cli/src/server/services.ts";
import { startTestHost, testFolder, until } from "../support/index.ts";

const servicesNamed = (...names) => Promise.all(names.map((name) => SERVICES[name]()));
let host;
let dispatchers;

async function startDispatchers() {
  const services = await servicesNamed("dispatcher");
  dispatchers = await Promise.all([1, 2].map(() => startTestHost({ services, nats: host.nats })));
}
const stopDispatchers = () => Promise.all(dispatchers.map((each) => each.stop()));

beforeAll(async () => {
  const config = { sources: { hub: { type: "github", secret: "hush", identity: ["yard-bot"] } } };
  host = await startTestHost({
    services: await servicesNamed("executor", "matcher", "ingest", "api"),
    config,
    settings: { alone: true },
  });
  await startDispatchers();
});
afterAll(async () => {
  await stopDispatchers();
  await host.stop();
});

/** Stores a pipeline that hears only its own `deploy` events, unless it says otherwise. */
async function store(name, settings, ...steps) {
  const pipeline = {
    on: { deploy: { services: name } },
    clone: false,
    ...settings,
    stages: [{ steps: steps.length > 0 ? steps : ["true"] }],
  };
  const reply = await host.request("PUT", `/api/v1/pipelines/${name}`, JSON.stringify({ pipeline }), {
    "content-type": "application/yaml",
  });
  expect(reply.status, reply.text).toBeLessThan(300);
}
const send = async (service, fields = {}) =>
  (await host.request("POST", "/hooks/events", { event: "deploy", service, ...fields })).json.events[0].id;
const decision = (event, pipeline) =>
  until(
    "a decision",
    async () => (await host.request("GET", `/api/v1/events/${event}/decisions?pipeline=${pipeline}`)).json.items?.[0],
  );
const runOf = async (event, pipeline, ...statuses) => {
  const { runId } = await decision(event, pipeline);
  return until(`a run that is ${statuses}`, async () => {
    const run = (await host.request("GET", `/api/v1/runs/${runId}`)).json;
    return statuses.includes(run.status) && run;
  });
};
const endingOf = (run, type) =>
  until(`the run's ${type}`, async () =>
    (await host.bus.events.page({ limit: 100, type })).items.find(({ trigger }) => trigger.executionId === run.id),
  );

/** A step that lasts until the test lets it go. */
function latch() {
  const file = join(testFolder(), "go");
  return { step: `until [ -e ${file} ]; do sleep 0.05; done`, open: () => writeFileSync(file, "") };
}

describe("debounce", () => {
  test("runs the last event of each key's burst, and says what became of the others", async () => {
    await store("burst", { debounce: { key: "<+trigger.environment>", window: "1s" } });
    await stopDispatchers();
    const events = [];
    for (const environment of ["a", "a", "b", "a"]) events.push(await send("burst", { environment }));
    await startDispatchers();
    const outcomes = await Promise.all(events.map((event) => decision(event, "burst")));
    expect(outcomes.map(({ outcome }) => outcome)).toEqual(["debounced", "debounced", "started", "started"]);
    expect(outcomes[0].reason).toContain("took its place");
    expect((await decision(await send("burst", { environment: "a" }), "burst")).outcome).toBe("started");
  });

  test("max-wait ends a burst whose window has not passed", async () => {
    await store("impatient", { debounce: { window: "1h", "max-wait": "200ms" } });
    expect((await decision(await send("impatient"), "impatient")).outcome).toBe("started");
  });
});

test("a limit holds across replicas, for each key, and not for a manual start", async () => {
  await store("limited", { limit: { runs: 3, per: "1h", key: "<+trigger.environment>" } });
  const events = await Promise.all(
    Array.from({ length: 20 }, (_, index) => send("limited", { environment: "ab"[index % 2] })),
  );
  const outcomes = await Promise.all(events.map((event) => decision(event, "limited")));
  expect(outcomes.filter(({ outcome }) => outcome === "started")).toHaveLength(6);
  expect(outcomes.find(({ outcome }) => outcome === "limited").reason).toMatch(/^limit: 3 in 1h is reached for "[ab]"/);
  for (const _ of [1, 2, 3, 4])
    expect((await host.request("POST", "/api/v1/pipelines/limited/runs", {})).status).toBe(202);
});

describe("concurrency", () => {
  test("runs that queued while the dispatchers were down drain in order, one at a time", async () => {
    const ledger = join(testFolder(), "ledger");
    await store(
      "queue",
      { concurrency: "queue" },
      `echo "<+trigger.payload.n>" >> ${ledger}; sleep 0.05; echo - >> ${ledger}`,
    );
    await stopDispatchers();
    const events = [];
    for (let n = 0; n < 8; n += 1) events.push(await send("queue", { n }));
    await startDispatchers();
    await runOf(events.at(-1), "queue", "succeeded");
    expect(readFileSync(ledger, "utf8").replaceAll("\n", "")).toBe("0-1-2-3-4-5-6-7-");
  });

  test("a queued run says why, and cancelling it frees its place", async () => {
    const { step, open } = latch();
    await store("line", { concurrency: "<+trigger.branch>" }, step);
    const [first, second, third] = [await send("line"), await send("line"), await send("line")];
    await runOf(first, "line", "running");
    const queued = await runOf(second, "line", "queued");
    expect(queued.reason).toBe('waiting for its turn in the concurrency group "line"');
    await host.request("POST", `/api/v1/runs/${queued.id}/cancel`, {});
    await runOf(second, "line", "cancelled");
    open();
    await runOf(third, "line", "succeeded");
  });

  test("only a run of the same group is replaced, and never by one that waits for approval", async () => {
    const { step, open } = latch();
    await store(
      "replace",
      { concurrency: { group: "<+trigger.ref>", "cancel-in-progress": "${{ trigger.ref != 'main' }}" } },
      step,
    );
    const [branch, tag] = [
      await send("replace", { ref: "refs/heads/v1" }),
      await send("replace", { ref: "refs/tags/v1" }),
    ];
    await Promise.all([branch, tag].map((event) => runOf(event, "replace", "running")));
    await runOf(await send("replace", { ref: "refs/tags/v1", trusted: false }), "replace", "waiting");
    const newer = await runOf(await send("replace", { ref: "REFS/heads/v1" }), "replace", "running");
    expect((await runOf(branch, "replace", "cancelled")).reason).toContain(newer.id);
    open();
    expect((await runOf(tag, "replace", "succeeded", "cancelled")).status).toBe("succeeded");
  });

  test("a resource's run cannot replace one of another namespace", async () => {
    const { step, open } = latch();
    for (const name of ["red.ship", "blue.ship"]) {
      const on = { deploy: { services: name } };
      const pipeline = { on, concurrency: { group: "ship", "on-conflict": "replace" }, stages: [{ steps: [step] }] };
      const [namespace, own] = name.split(".");
      await host.bus.pipelines.put(name, {
        yaml: JSON.stringify({ pipeline }),
        on: JSON.stringify(on),
        owner: resourceOwner({ namespace, name: own }),
      });
    }
    const first = await send("red.ship");
    await runOf(first, "red.ship", "running");
    await runOf(await send("blue.ship"), "blue.ship", "running");
    open();
    expect((await runOf(first, "red.ship", "succeeded", "cancelled")).status).toBe("succeeded");
  });

  test("skip lets one of many through, and the next once that has ended", async () => {
    const { step, open } = latch();
    await store("skip", { concurrency: { group: "skip", "on-conflict": "skip" } }, step);
    const events = await Promise.all([1, 2, 3, 4, 5].map(() => send("skip")));
    const outcomes = await Promise.all(events.map((event) => decision(event, "skip")));
    expect(outcomes.map(({ outcome }) => outcome).sort()).toEqual([...Array(4).fill("skipped"), "started"]);
    open();
    await runOf(events[outcomes.findIndex(({ runId }) => runId)], "skip", "succeeded");
    await runOf(await send("skip"), "skip", "succeeded");
  });
});

test("a paused pipeline starts nothing until it is resumed", async () => {
  await store("paused", {});
  await host.bus.storms.setPaused("paused", "ops");
  expect(await decision(await send("paused"), "paused")).toMatchObject({
    outcome: "skipped",
    reason: "the pipeline is paused, by ops",
  });
  await host.bus.storms.setPaused("paused", undefined);
  expect((await decision(await send("paused"), "paused")).outcome).toBe("started");
});

describe("chaining", () => {
  const after = (name) => ({ on: { workflow_run: { workflows: name } } });

  test("a run's end starts the next pipeline with its outputs, but not its secret ones", async () => {
    const seen = join(testFolder(), "seen");
    await store("builder", {}, "echo V=1.20 >> $DRONE_OUTPUT; echo T=hidden-token >> $HARNESS_OUTPUT_SECRET_FILE");
    await store("shipper", after("builder"), `echo <+trigger.conclusion> <+trigger.outputs> <+trigger.repo> > ${seen}`);
    const ending = await endingOf(
      await runOf(await send("builder", { repo: "acme/app" }), "builder", "succeeded"),
      "workflow_run",
    );
    await runOf(ending.id, "shipper", "succeeded");
    expect(readFileSync(seen, "utf8")).toBe('success {"V":"1.20"} acme/app\n');
  });

  test("a fixer that fails does not wake itself", async () => {
    await store(
      "fixer",
      { on: [{ deploy: { services: "fixer" } }, { pipeline_failed: { pipelines: "fixer" } }] },
      "exit 1",
    );
    const ending = await endingOf(await runOf(await send("fixer"), "fixer", "failed"), "pipeline_failed");
    expect(await decision(ending.id, "fixer")).toMatchObject({
      outcome: "skipped",
      reason: expect.stringContaining("loop"),
    });
  });

  test("a chain ends at five runs", async () => {
    for (const link of [1, 2, 3, 4, 5, 6]) await store(`link${link}`, link === 1 ? {} : after(`link${link - 1}`));
    let event = await send("link1");
    for (const link of [1, 2, 3, 4, 5])
      event = (await endingOf(await runOf(event, `link${link}`, "succeeded"), "workflow_run")).id;
    expect((await decision(event, "link6")).reason).toContain("depth limit of 5");
  });

  async function hook(kind, sender, fields) {
    const repository = { id: 1, full_name: "acme/site", clone_url: "https://git.example/acme/site.git" };
    const body = JSON.stringify({ repository, sender: { login: sender }, ...fields });
    const signature = `sha256=${createHmac("sha256", "hush").update(body).digest("hex")}`;
    const headers = {
      "content-type": "application/json",
      "x-github-event": kind,
      "x-github-delivery": randomUUID(),
      "x-hub-signature-256": signature,
    };
    const reply = await host.request("POST", "/hooks/hub", body, headers);
    expect(reply.status, reply.text).toBe(202);
    return reply.json.events;
  }

  test("a push under our own identity counts as caused by the run that could have made it", async () => {
    const push = async (sender) =>
      (
        await hook("push", sender, {
          ref: "refs/heads/main",
          before: "a".repeat(40),
          after: "b".repeat(40),
          commits: [],
        })
      )[0].id;
    await host.request("PUT", "/api/v1/secrets/push_token", { value: "token-value" });
    await store("formatter", { on: "push", env: { T: "${{ secrets.push_token }}" } });
    await store("checker", { on: "push" });
    await runOf(await push("someone"), "formatter", "succeeded");
    const echo = await push("yard-bot");
    expect((await decision(echo, "formatter")).reason).toContain("loop");
    expect((await decision(echo, "checker")).outcome).toBe("started");
    expect((await decision(await push("someone"), "formatter")).outcome).toBe("started");
  });

  test("our own reply that repeats a mention wakes nobody", async () => {
    const comment = { action: "created", issue: { number: 1 }, comment: { body: "@review done" } };
    const typesFor = async (login) =>
      (await hook("issue_comment", login, { ...comment, comment: { ...comment.comment, user: { login } } })).map(
        ({ type }) => type,
      );
    expect(await typesFor("someone")).toContain("comment_mention");
    expect(await typesFor("yard-bot")).toEqual(["issue_comment"]);
  });
});
