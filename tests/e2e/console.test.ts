import { beforeAll, expect, test } from "vitest";
import { useBuiltCli } from "../support/built-cli.ts";
import { httpClient, TEST_TOKEN } from "../support/index.ts";

const cli = useBuiltCli();
let server;
beforeAll(async () => {
  server = await cli.up(["--data-dir", "data"], { env: { SWITCHYARD_TOKEN: TEST_TOKEN } });
});

const get = (path, headers = {}) => fetch(server.url + path, { headers, redirect: "manual" });

test("every address of the console gives its page, under a policy that allows only its own files", async () => {
  const page = await get("/console/pipelines/acme.build/editor");
  expect(page.headers.get("content-security-policy")).toMatch(/^default-src 'none'; script-src 'self'; (?!.*unsafe)/);
  const html = await page.text();
  expect(await (await get("/console", { "accept-encoding": "identity" })).text()).toBe(html);
  const assets = [...html.matchAll(/(?:href|src)="([^"]*)"/g)].map(([, path]) => path);
  const types = await Promise.all(assets.map(async (path) => (await get(path)).headers.get("content-type")));
  expect(types).toEqual(["image/svg+xml", "text/css; charset=utf-8", "text/javascript; charset=utf-8"]);
  expect((await get("/console/assets/main-OLD.js")).status).toBe(404);
});

test("a browser is sent from a run's record to its page, and a program is not", async () => {
  const accept = "text/html,*/*";
  expect((await get("/")).headers.get("location")).toBe("/console/");
  expect((await get("/api/v1/runs/abc", { accept })).headers.get("location")).toBe("/console/runs/abc");
  expect((await get("/api/v1/runs/abc")).status).toBe(401);
  expect((await get("/api/v1/runs/abc", { accept, authorization: `Bearer ${TEST_TOKEN}` })).status).toBe(404);
});

test("the link that up prints holds no token, and signs in once", async () => {
  const [, code] = await server.says(/\/console\/#sign-in=(\S+)/);
  const signIn = (body) => httpClient(server.url, "none")("POST", "/console/sign-in", body);
  expect((await signIn({ code: "" })).status).toBe(401);
  expect((await signIn({})).status).toBe(422);
  expect((await signIn({ code })).json).toEqual({ token: TEST_TOKEN });
  expect((await signIn({ code })).status).toBe(401);
  expect(server.output.stdout + server.output.stderr).not.toContain(TEST_TOKEN);
});
