import { stringifyJson } from "@switchyard/values";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  catalogueWith,
  codebaseView,
  EventError,
  eventTypesSchema,
  manualEvent,
  postedEvents,
  triggerFieldNames,
  triggerView,
} from "../src/index.ts";

const post = (body, headers = {}, catalogue = undefined) =>
  postedEvents({ text: typeof body === "string" ? body : JSON.stringify(body), headers, catalogue });

describe("a plain event", () => {
  test("takes numbers as text, keeps their spelling, and keeps extra fields", () => {
    const [event] = post(
      '{"event":"cost_spike","increasePercent":"20","currentCost":1.20,"ticket":1234567890123456789}',
    );
    expect(event.trigger.increasePercent).toBe(20);
    expect(stringifyJson(event.trigger)).toBe('{"increasePercent":20,"currentCost":1.20,"ticket":1234567890123456789}');
    expect(event).toMatchObject({ type: "cost_spike", source: "events" });
  });

  test("treats null, and a template's empty text for a number, as absent", () => {
    expect(post({ event: "cost_spike", resource: null, increasePercent: "" })[0].trigger).toEqual({});
  });

  test("has the same id for the same Idempotency-Key, and a new one without", () => {
    const id = (headers) => post({ event: "deploy" }, headers)[0].id;
    expect(id({ "idempotency-key": "a" })).toBe(id({ "idempotency-key": "a" }));
    expect(id({ "idempotency-key": "a" })).not.toBe(id({ "idempotency-key": "b" }));
    expect(id({})).not.toBe(id({}));
  });

  test.each([
    ['{"event":', /body: not valid JSON/],
    ["3", /body: expected an object/],
    [{ service: "a" }, /event: expected the name/],
    [{ event: "pipline_failed" }, /did you mean "pipeline_failed"/],
    [{ event: "constructor" }, /unknown event type/],
    [
      { event: "cost_spike", resource: {}, increasePercent: "a lot" },
      /resource: expected text.*increasePercent: expected a number/,
    ],
    [{ event: "push", changedFiles: [{}] }, /changedFiles: expected a list/],
    [{ event: "deploy", trusted: "no" }, /trusted: expected true or false/],
    [[{ event: "deploy" }, { event: "canary", canaryPercent: true }], /\[1\]\.canaryPercent/],
    [Array(1001).fill({ event: "deploy" }), /limit of 1000/],
    [`{"event":"deploy","x":${"[".repeat(200)}${"]".repeat(200)}}`, /limit of 128/],
  ])("is refused with its field: case %#", (body, message) => {
    expect(() => post(body)).toThrow(message);
  });

  test("of a forge type gets its ref, never counts as a forge's, and distrusts a fork", () => {
    expect(post({ event: "push", ref: "refs/tags/v1" })[0].trigger).toEqual({ ref: "refs/tags/v1", tag: "v1" });
    expect(post({ event: "push", branch: "a/b" })[0].trigger.ref).toBe("refs/heads/a/b");
    const [pull] = post({ event: "pull_request", fork: true, sourceBranch: "fix", forge: "github" });
    expect(pull.trigger).toMatchObject({ trusted: false, branch: "fix" });
    expect(pull.forge).toBeUndefined();
    expect(post({ event: "push", tag: "v1", deleted: true }).map(({ type }) => type)).toEqual(["push", "delete"]);
  });

  test("of any JSON gives events or an EventError, and nothing else", () => {
    const key = fc.constantFrom(
      "event",
      "specversion",
      "context",
      "subject",
      "data",
      "ref",
      "changedFiles",
      "__proto__",
    );
    const value = fc.oneof(fc.jsonValue(), fc.constantFrom("push", "issue_comment", "1.0"));
    fc.assert(
      fc.property(fc.dictionary(key, value), (body) => {
        try {
          expect(post(body).length).toBeGreaterThan(0);
        } catch (error) {
          expect(error).toBeInstanceOf(EventError);
        }
      }),
    );
  });
});

describe("a CloudEvent", () => {
  const attributes = { specversion: "1.0", id: "7", source: "/billing", type: "com.example.cost_spike" };
  const data = { resource: "db", increasePercent: 30 };
  const binaryHeaders = Object.fromEntries(Object.entries(attributes).map(([name, value]) => [`ce-${name}`, value]));

  test("is the same event in binary, structured, base64 and batch form", () => {
    const forms = [
      post(data, { ...binaryHeaders, "ce-source": "%2Fbilling", "content-type": "application/json; charset=utf-8" }),
      post({ ...attributes, data }),
      post({ ...attributes, data_base64: Buffer.from(JSON.stringify(data)).toString("base64") }),
      post([
        { ...attributes, id: "6" },
        { ...attributes, data },
      ]).slice(1),
    ];
    for (const [event] of forms) expect(event).toMatchObject({ id: forms[0][0].id, type: "cost_spike", trigger: data });
    expect(post({ ...attributes, source: "/other", data })[0].id).not.toBe(forms[0][0].id);
  });

  test("may carry text or nothing", () => {
    const [event] = post("disk full", { ...binaryHeaders, "content-type": "text/plain" });
    expect([event.trigger.data, JSON.parse(event.payload)]).toEqual(["disk full", "disk full"]);
    expect(post("", binaryHeaders)[0].trigger).toEqual({});
  });

  test("needs its attributes and a known type", () => {
    expect(() => post({ ...attributes, id: undefined })).toThrow(/^id: /);
    expect(() => post({ ...attributes, specversion: "0.3" })).toThrow(/specversion: expected "1.0"/);
    expect(() => post({ ...attributes, type: "com.example.row.delete" })).toThrow(
      /type: unknown event type.*eventTypes/,
    );
  });
});

describe("a CDEvent", () => {
  const cdEvent = (kind, content) => ({
    context: { id: "1", source: "/cd", type: `dev.cdevents.${kind}.0.2.0` },
    subject: { id: "checkout", content },
  });

  test("gives the platform event that it means, and itself", () => {
    const events = post(cdEvent("service.rolledback", { environment: { id: "prod" } }));
    expect(events.map(({ type }) => type)).toEqual(["rollback", "cdevent"]);
    expect(events[0].trigger).toEqual({ service: "checkout", environment: "prod" });
    expect(events[1].trigger).toMatchObject({ action: "service.rolledback", subject: "checkout" });
  });

  test("is a failure only by its outcome, also inside a CloudEvent", () => {
    const types = (outcome) => {
      const data = cdEvent("pipelinerun.finished", { outcome });
      return post({ specversion: "1.0", ...data.context, data }).map(({ type }) => type);
    };
    expect(types("failure")).toEqual(["pipeline_failed", "cdevent"]);
    expect(types("success")).toEqual(["cdevent"]);
  });
});

describe("declared event types", () => {
  test("are checked like built-in ones", () => {
    const catalogue = catalogueWith(eventTypesSchema.parse({ "disk.full": { fields: { usedPercent: "number" } } }));
    expect(post({ event: "disk.full", usedPercent: "91" }, {}, catalogue)[0].trigger.usedPercent).toBe(91);
    expect(() => post({ event: "disk.full", usedPercent: "x" }, {}, catalogue)).toThrow(/usedPercent/);
    expect(triggerFieldNames(catalogue)).toContain("usedPercent");
  });

  test.each([
    [{ push: {} }, /built-in/],
    [{ a: { fields: { payload: "string" } } }, /reserved/],
    [{ a: { fields: { host: "string" }, filters: { hosts: "hots" } } }, /did you mean "host"/],
  ])("are refused: %j", (declared, message) => {
    expect(eventTypesSchema.safeParse(declared).error.issues[0].message).toMatch(message);
  });
});

test("the views add Harness's spellings", () => {
  const fields = {
    pullReq: 4,
    title: "Fix",
    actor: "dev",
    commitSha: "0123456789",
    cloneUrl: "https://git.test/a/b.git",
  };
  const [event] = post({ event: "pull_request", ...fields });
  const spellings = { prNumber: 4, prTitle: "Fix", gitUser: "dev", repoUrl: "https://git.test/a/b" };
  expect(triggerView(event)).toMatchObject({ event: "pull_request", ...spellings });
  expect(codebaseView(event)).toEqual({ ...spellings, commitSha: "0123456789", shortCommitSha: "0123456" });
  const manual = manualEvent({ pipeline: "p", inputs: {}, deliveryId: "1", receivedAt: event.receivedAt });
  expect(triggerView(manual)).toEqual({ event: "workflow_dispatch", type: "Manual" });
});
