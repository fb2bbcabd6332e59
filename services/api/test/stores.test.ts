import { Keyring, newMasterKey } from "@switchyard/bus";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { startTestHost } from "../../../tests/support/index.ts";
import { api } from "../src/index.ts";

let host;
beforeAll(async () => {
  host = await startTestHost({ services: [api], limits: { pipelineBytes: 2048, variableBytes: 1024 } });
});
afterAll(() => host.stop());

const call = (method, path, ...rest) => host.request(method, `/api/v1/${path}`, ...rest);
const GOOD =
  "pipeline:\n  on: deploy\n  inputs:\n    size: { type: string, enum: [s, m], default: s }\n  stages:\n    - steps: [echo é]\n";
const TEMPLATE = "template:\n  inputs:\n    who: { type: string }\n  step:\n    run: echo hi\n";

test.each(["pipelines", "templates", "runs", "events", "secrets", "connectors", "caches"])(
  "%s need the token",
  async (path) => {
    expect((await call("GET", path)).status).toBe(200);
    expect((await call("GET", path, undefined, { authorization: "" })).status).toBe(401);
  },
);

describe("pipelines", () => {
  test("are stored however they were saved, and read back", async () => {
    expect(await call("PUT", "pipelines/app", GOOD)).toMatchObject({
      status: 201,
      json: { changed: true, warnings: [] },
    });
    const again = await call("PUT", "pipelines/app", Buffer.from(`\uFEFF${GOOD}`, "utf16le"));
    expect(again).toMatchObject({ status: 200, json: { changed: false } });
    expect((await call("GET", "pipelines/app", undefined, { accept: "application/yaml" })).text).toBe(GOOD);
    expect((await call("GET", "pipelines/app")).json.inputs).toEqual([
      { name: "size", type: "string", required: false, hasDefault: true, default: "s", enum: ["s", "m"] },
    ]);
    expect((await call("GET", "pipelines")).json).toMatchObject({ items: [{ name: "app", on: "deploy" }], next: null });
  });

  test.each([
    ["a slip", GOOD.replace("deploy", "deplyo"), 422, 'did you mean "deploy"?'],
    ["nothing", "", 422, "empty"],
    ["a template", TEMPLATE, 422, "expected one pipeline but found a template"],
    ["two documents", `${GOOD}---\n${GOOD}`, 422, "found 2 documents"],
    ["Latin-1", Buffer.from(GOOD, "latin1"), 422, "line 6 is not valid UTF-8"],
    ["too much", `${GOOD}#${"-".repeat(2048)}`, 413, "limit of 2 KiB"],
  ])("%s never replaces the good one", async (_what, body, status, detail) => {
    await call("PUT", "pipelines/kept", GOOD);
    const { json } = await call("PUT", "pipelines/kept", body);
    expect(json).toMatchObject({ status, detail: expect.stringContaining(detail) });
    if (status === 422)
      expect(json.problems[0]).toMatchObject({ line: expect.any(Number), column: expect.any(Number) });
    expect((await call("GET", "pipelines/kept")).json.yaml).toBe(GOOD);
  });

  test("are checked against the stored version of a template", async () => {
    const user = "pipeline:\n  stages:\n    - steps:\n        - template: { uses: greet@1.0, with: { woh: me } }\n";
    expect((await call("PUT", "pipelines/user", user)).json.warnings).toHaveLength(1);
    expect((await call("PUT", "templates/greet@1.0", TEMPLATE)).status).toBe(201);
    expect((await call("PUT", "pipelines/user", user)).json.detail).toContain('did you mean "who"?');
    expect((await call("POST", "pipelines/user/runs")).json.detail).toContain("no longer valid");
  });

  test("a deleted one is gone from the list, and a name cannot be a wildcard", async () => {
    await call("PUT", "pipelines/gone", GOOD);
    expect([(await call("DELETE", "pipelines/gone")).status, (await call("DELETE", "pipelines/gone")).status]).toEqual([
      204, 404,
    ]);
    expect((await call("GET", "pipelines")).text).not.toContain("gone");
    for (const name of ["*", "%3E", "a@1", "a%20b"])
      expect((await call("DELETE", `pipelines/${name}`)).status).toBe(422);
  });

  test("a manual start checks its inputs, and a repeated key stores one event", async () => {
    await call("PUT", "pipelines/manual", GOOD);
    const start = (inputs) => call("POST", "pipelines/manual/runs", { inputs }, { "idempotency-key": "k" });
    expect((await start({ size: "xl", sise: "s" })).json.problems.map(({ field }) => field).toSorted()).toEqual([
      "inputs.sise",
      "inputs.size",
    ]);
    const replies = await Promise.all([start({ size: "m" }), start({ size: "m" })]);
    expect(replies.map(({ status }) => status)).toEqual([202, 202]);
    expect(replies[0].json.id).toBe(replies[1].json.id);
    expect((await host.bus.events.page({ limit: 10 })).items).toMatchObject([
      { manual: { pipeline: "manual", inputs: { size: "m" } } },
    ]);
  });
});

describe("secrets and connectors", () => {
  test("no reply holds a hidden value", async () => {
    const only = { pipelines: ["deploy-*"] };
    const replies = [
      await call("PUT", "secrets/account.key", { value: "hidden-1", only }),
      await call("PUT", "connectors/forge", { type: "git", url: "https://git.example.com", token: "hidden-2" }),
      ...(await Promise.all(
        ["secrets", "secrets/account.key", "connectors", "connectors/forge"].map((path) => call("GET", path)),
      )),
    ];
    expect(replies.map(({ status }) => status)).toEqual([201, 201, 200, 200, 200, 200]);
    expect(replies.map(({ text }) => text).join()).not.toContain("hidden-");
    expect(replies[5].json).toMatchObject({ name: "forge", type: "git", url: "https://git.example.com" });
    expect(await host.bus.secrets.reveal("account.key")).toEqual({ open: {}, hidden: { value: "hidden-1" }, only });
    expect((await host.bus.connectors.reveal("forge")).hidden).toEqual({ token: "hidden-2" });
  });

  test.each([
    ["secrets", '{"value": hidden-3}', 422, "not valid JSON"],
    ["secrets", { valeu: "hidden-3" }, 422, 'did you mean "value"?'],
    ["secrets", { value: "hidden-3\0" }, 422, "NUL"],
    ["secrets", { value: "hidden-3", only: { pipelines: [] } }, 422, "empty list"],
    ["secrets", { value: "hidden-3".repeat(200) }, 413, "limit of 1 KiB"],
    ["connectors", { type: "git", Only: "app", token: "hidden-3" }, 422, 'did you mean "only"?'],
    ["connectors", { type: "git", url: "https://me:hidden-3@example.com" }, 422, "must not hold a password"],
    ["connectors", { type: "git", token: { nested: "hidden-3" } }, 422, "token: must be text"],
  ])("%s refuses bad body %#, without quoting it", async (path, body, status, detail) => {
    const { json, text } = await call("PUT", `${path}/bad`, body);
    expect(json).toMatchObject({ status, detail: expect.stringContaining(detail) });
    expect(text).not.toContain("hidden-3");
    expect((await call("GET", `${path}/bad`)).status).toBe(404);
  });

  test("a rotation without the former key names what it could not open, and damages nothing", async () => {
    await call("PUT", "secrets/old", { value: "kept" });
    const other = await startTestHost({ services: [api], nats: host.nats, keyring: new Keyring(newMasterKey()) });
    onTestFinished(other.stop);
    const { json } = await other.request("POST", "/api/v1/keys/rotate");
    expect(json.failed).toContainEqual({
      kind: "secret",
      name: "old",
      reason: expect.stringContaining("FORMER_MASTER_KEYS"),
    });
    expect((await host.bus.secrets.reveal("old")).hidden.value).toBe("kept");
  });
});
