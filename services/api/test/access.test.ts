import { deriveId } from "@switchyard/values";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { startTestHost, TEST_TOKEN, until } from "../../../tests/support/index.ts";
import { ingest } from "../../ingest/src/index.ts";
import { api } from "../src/index.ts";
import { sampleRun, step } from "./sample-run.ts";

const ADMIN = ["admin"];
const OPERATE = [...ADMIN, "operator"];
const READ = [...OPERATE, "viewer"];
const CALLERS = [...READ, "sender", "run"];
const stored = (kind) => ({
  [`GET /api/v1/${kind}`]: READ,
  [`GET /api/v1/${kind}/:name`]: READ,
  [`PUT /api/v1/${kind}/:name`]: ADMIN,
  [`DELETE /api/v1/${kind}/:name`]: ADMIN,
});

const revised = (kind) => ({
  [`GET /api/v1/${kind}/:name/revisions`]: READ,
  [`GET /api/v1/${kind}/:name/revisions/:revision`]: READ,
  [`GET /api/v1/${kind}/:name/diff`]: READ,
  [`POST /api/v1/${kind}/:name/rollback`]: ADMIN,
});

/** Who may call each route. "run" is a token for the run that `:id` names. */
const WHO_MAY = {
  ...Object.assign({}, ...["pipelines", "templates", "rules", "secrets", "connectors", "repos"].map(stored)),
  "POST /api/v1/repos/:name/sync": OPERATE,
  ...Object.assign({}, ...["pipelines", "templates"].map(revised)),
  "GET /api/v1/whoami": CALLERS,
  "GET /api/v1/openapi.json": READ,
  "GET /api/v1/overview": READ,
  "GET /api/v1/sources": READ,
  "GET /api/v1/channels": READ,
  "GET /api/v1/refusals": READ,
  "POST /api/v1/validate": READ,
  "POST /api/v1/pipelines/:name/backtest": READ,
  "GET /api/v1/pipelines/:name/badge": READ,
  "PUT /api/v1/pipelines/:name/badge": ADMIN,
  "DELETE /api/v1/pipelines/:name/badge": ADMIN,
  "POST /api/v1/events/:id/replay": OPERATE,
  "POST /api/v1/replays": OPERATE,
  "GET /api/v1/dead-letters": OPERATE,
  "GET /api/v1/dead-letters/:id": OPERATE,
  "POST /api/v1/dead-letters/:id/redrive": OPERATE,
  "DELETE /api/v1/dead-letters/:id": OPERATE,
  "GET /api/v1/schema": READ,
  "GET /api/v1/event-types": READ,
  "GET /api/v1/events": READ,
  "GET /api/v1/events/:id": READ,
  "GET /api/v1/events/:id/decisions": READ,
  "GET /api/v1/runs": READ,
  "GET /api/v1/runs/:id": [...READ, "run"],
  "GET /api/v1/runs/:id/logs": [...READ, "run"],
  "POST /api/v1/runs/:id/cancel": OPERATE,
  "POST /api/v1/runs/:id/approve": OPERATE,
  "POST /api/v1/runs/:id/reject": OPERATE,
  "POST /api/v1/runs/:id/retry": OPERATE,
  "POST /api/v1/pipelines/:name/runs": OPERATE,
  "POST /api/v1/pipelines/:name/pause": OPERATE,
  "POST /api/v1/pipelines/:name/resume": OPERATE,
  "GET /api/v1/caches": READ,
  "DELETE /api/v1/caches": OPERATE,
  "POST /api/v1/keys/rotate": ADMIN,
  "GET /api/v1/tokens": ADMIN,
  "GET /api/v1/tokens/:name": ADMIN,
  "POST /api/v1/tokens": ADMIN,
  "DELETE /api/v1/tokens/:name": ADMIN,
  "GET /api/v1/audit": ADMIN,
  "POST /mcp": [...READ, "run"],
  "GET /mcp": [...READ, "run"],
  "DELETE /mcp": [...READ, "run"],
  "POST /hooks/events": [...OPERATE, "sender"],
  // A source takes its own secret, and no token.
  "POST /hooks/:source": [],
};

const PUBLIC = [
  "GET /badges/:file",
  "GET /",
  "GET /console",
  "GET /console/*",
  "GET /console/assets/:name",
  "POST /console/sign-in",
];

const ended = sampleRun("ended", { status: "failed" });
const holder = sampleRun("holder");
const routes = new Set();
const tokens = {};
let host: Awaited<ReturnType<typeof startTestHost>>;

const watched = (service) => ({
  ...service,
  start(context) {
    context.http.addHook("onRoute", ({ method, url }) => {
      for (const each of [method].flat()) routes.add(`${each.replace("HEAD", "GET")} ${url}`);
    });
    return service.start(context);
  },
});
const as =
  (token) =>
  (method, path, body = undefined) =>
    host.request(method, path, body, { authorization: `Bearer ${token}` });
const mint = async (name, role, more = {}) =>
  (await host.request("POST", "/api/v1/tokens", { name, role, ...more })).json.token;
const runToken = (changes = {}) =>
  host.bus.tokens.mintRunToken({
    runId: ended.id,
    holderRunId: holder.id,
    expiresAt: Date.now() + 3_600_000,
    ...changes,
  });
const audit = async (query) => (await host.request("GET", `/api/v1/audit?${query}`)).json.items;

beforeAll(async () => {
  const config = { sources: { own: { type: "custom", secret: "its own" } } };
  host = await startTestHost({ services: [ingest, api].map(watched), config });
  for (const run of [ended, holder]) await host.bus.runs.save(run, 0);
  for (const role of [...READ, "sender"]) tokens[role] = await mint(`a-${role}`, role);
  tokens.run = runToken();
});
afterAll(() => host.stop());

describe("every route with every role", () => {
  test("the table has every route", () => {
    expect([...routes].sort()).toEqual([...Object.keys(WHO_MAY), ...PUBLIC].sort());
  });

  test.each(Object.entries(WHO_MAY))("%s is for %j", async (route, allowed) => {
    const [method, path] = route
      .replace(":id", ended.id)
      .replace(":name", "absent")
      .replace(":source", "own")
      .split(" ");
    for (const verb of method === "GET" ? ["GET", "HEAD"] : [method]) {
      const verdict = async (token) => {
        const { status } = await as(token)(verb, path, method === "GET" ? undefined : {});
        expect(status).toBeLessThan(500);
        return [401, 403].includes(status) ? status : "allowed";
      };
      const refusal = allowed.length > 0 ? 403 : 401;
      for (const role of CALLERS)
        expect([role, await verdict(tokens[role])]).toEqual([role, allowed.includes(role) ? "allowed" : refusal]);
      expect([await verdict(""), await verdict(`${tokens.admin.slice(0, -8)}00000000`)]).toEqual([401, 401]);
    }
  });
});

describe("a named token", () => {
  const whoami = async (token) => (await as(token)("GET", "/api/v1/whoami")).json;

  test("is shown once, and never stored", async () => {
    const token = await mint("once.only", "viewer");
    expect(await whoami(token)).toEqual({ name: "once.only", role: "viewer" });
    const record = await host.bus.tokens.bucket.latest("once=only");
    const everything = [(await host.request("GET", "/api/v1/tokens")).json, await audit("target=once.only"), record];
    expect(everything).toMatchObject([
      { items: expect.arrayContaining([expect.objectContaining({ name: "once.only", createdBy: "admin" })]) },
      [{ action: "token.create", details: { role: "viewer" } }],
      { value: { hash: expect.any(String) } },
    ]);
    expect(JSON.stringify(everything)).not.toContain(token.slice(-64));
    expect(JSON.stringify(everything.slice(0, 2))).not.toContain(record.value.hash);
  });

  test("ends at once on every replica when revoked, and its name can then be used anew", async () => {
    const other = await startTestHost({ services: [api], nats: host.nats });
    const token = await mint("leaver", "admin");
    const there = () => other.request("GET", "/api/v1/runs", undefined, { authorization: `Bearer ${token}` });
    expect((await there()).status).toBe(200);
    expect((await host.request("POST", "/api/v1/tokens", { name: "leaver", role: "viewer" })).status).toBe(409);
    await host.request("DELETE", "/api/v1/tokens/leaver");
    expect(await there()).toMatchObject({ status: 401, json: { detail: 'token "leaver" is revoked' } });
    expect((await whoami(await mint("leaver", "viewer"))).role).toBe("viewer");
    expect((await there()).status).toBe(401);
    await other.stop();
  });

  test("expires", async () => {
    const token = await mint("brief", "viewer", { expiresIn: "50ms" });
    await until("its expiry", async () => (await whoami(token)).detail === 'token "brief" is expired');
    expect((await host.request("GET", "/api/v1/tokens/brief")).json.state).toBe("expired");
  });

  test.each([
    { name: "Admin" },
    { name: "run:1" },
    { role: "root" },
    { expiresIn: "soon" },
    { expiresIn: "99999999999d" },
  ])("is not made with %j", async (changes) => {
    const { status, json } = await host.request("POST", "/api/v1/tokens", { name: "x", role: "viewer", ...changes });
    expect([status, json.problems[0].field]).toEqual([422, Object.keys(changes)[0]]);
  });

  test("puts its own name on what it sends, starts and decides", async () => {
    const sent = await as(tokens.sender)("POST", "/hooks/events", { event: "deploy" });
    expect((await host.request("GET", `/api/v1/events/${sent.json.events[0].id}`)).json.sentBy).toBe("a-sender");

    const gate = { id: "g", kind: "approval", message: "Go?" };
    const waiting = sampleRun("waiting", { status: "waiting" }, [step("ask", { status: "waiting", gate })]);
    await host.bus.runs.save(waiting, 0);
    const inputs = [];
    const worker = await host.bus.runInputs.work({ concurrency: 1, handle: async (input) => void inputs.push(input) });
    const act = (token, action, body) => as(token)("POST", `/api/v1/runs/${waiting.id}/${action}`, body);
    expect((await act(tokens.operator, "approve", { by: "someone else" })).status).toBe(403);
    await Promise.all([
      act(tokens.operator, "approve", { comment: "fine" }),
      act(tokens.admin, "cancel", {}),
      act(TEST_TOKEN, "reject", { by: "on call" }),
    ]);
    await until("the inputs", () => inputs.length === 3);
    await worker.stop();
    expect(inputs.map(({ by }) => by).sort()).toEqual(["a-admin", "a-operator", "on call"]);
    expect(await audit(`target=${waiting.id}&action=run.approve`)).toMatchObject([
      { actor: "a-operator", status: 202, details: { comment: "fine" } },
      { actor: "a-operator", status: 403 },
    ]);
  });
});

test("a run token reads one run, while it is fresh and its holder runs", async () => {
  const status = async (token, id = ended.id) => (await as(token)("GET", `/api/v1/runs/${id}`)).status;
  expect([await status(tokens.run), await status(tokens.run, holder.id)]).toEqual([200, 403]);
  const useless = [
    runToken({ expiresAt: Date.now() - 1 }),
    runToken({ holderRunId: ended.id }),
    runToken({ holderRunId: deriveId("gone") }),
  ];
  const altered = tokens.run.slice(0, 60) + (tokens.run[60] === "A" ? "B" : "A") + tokens.run.slice(61);
  for (const token of [...useless, altered, "syr_"]) expect(await status(token)).toBe(401);
});

describe("the audit log", () => {
  test("has every write, made or refused, and no read", async () => {
    const call = as(await mint("audited", "operator"));
    const writes = Object.keys(WHO_MAY).filter((route) =>
      /^(PUT|POST|DELETE) \/api(?!.*\/(validate|backtest)$)/.test(route),
    );
    for (const route of Object.keys(WHO_MAY).filter((each) => each.includes("/api/"))) {
      const [method, path] = route.replace(":id", ended.id).replace(":name", "absent").split(" ");
      await call(method, path, method === "GET" ? undefined : {});
    }
    const entries = await audit("actor=audited");
    expect(new Set(entries.map(({ action }) => action)).size).toBe(writes.length);
    expect(entries).toHaveLength(writes.length);
    expect(entries.map(({ action, target, status }) => `${action} ${target} ${status}`)).toEqual(
      expect.arrayContaining([
        "secret.put absent 403",
        "pipeline.start absent 404",
        `run.cancel ${ended.id} 409`,
        "cache.clear  200",
        "key.rotate  403",
      ]),
    );
  });

  test("holds no secret's value, pages, and takes a keyed entry once", async () => {
    await host.request("PUT", "/api/v1/secrets/db", { value: "hunter2-hunter2" });
    const use = { actor: `run:${holder.id}`, action: "secret.use", target: "db" };
    for (const key of ["one", "one", "two"]) await host.bus.audit.record(use, [key]);
    const first = (await host.request("GET", "/api/v1/audit?target=db&limit=2")).json;
    const rest = await audit(`target=db&cursor=${first.next}`);
    expect([...first.items, ...rest]).toMatchObject([use, use, { actor: "admin", action: "secret.put", status: 201 }]);
    expect(JSON.stringify(rest)).not.toContain("hunter2");
  });

  test("that cannot be written stops the write", async () => {
    const { record } = host.bus.audit;
    host.bus.audit.record = () => Promise.reject(new Error("no room"));
    const { status } = await host.request("PUT", "/api/v1/rules/unaudited", { text: "x" });
    host.bus.audit.record = record;
    expect([status, await host.bus.rules.get("unaudited")]).toEqual([500, undefined]);
  });
});

test("/mcp refuses a web page of another origin", async () => {
  expect((await host.request("POST", "/mcp", {}, { origin: "https://elsewhere.example.com" })).status).toBe(403);
});
