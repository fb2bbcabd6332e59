import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { useBuiltCli } from "../support/built-cli.ts";
import { TEST_TOKEN } from "../support/index.ts";
import { act, button, link, see, seriousViolations, useBrowser } from "./support/browser.ts";
import { startServer } from "./support/server.ts";

const cli = useBuiltCli();
const visitor = useBrowser();
let server;
beforeAll(async () => {
  server = await startServer(cli);
});

const store = (name, pipeline) => server.api("PUT", `/pipelines/${name}`, JSON.stringify({ pipeline }, null, 1));
const stageOf = (name, ...steps) => ({ name, steps });
const rowOf = (page, text) => page.getByRole("row").filter({ hasText: text });

async function open(address, token = TEST_TOKEN) {
  const page = await visitor(server.url, { token });
  await page.goto(address);
  return page;
}

test("a link to a run outlasts signing in, the keyboard gets around, and a revoked token is signed out", async () => {
  await store("linked", { stages: [stageOf("only", "echo linked to")] });
  const { id } = await server.api("POST", "/pipelines/linked/runs", {});
  const page = await visitor(server.url);
  await page.goto(`/api/v1/runs/${id}`);
  const signIn = async (token) => {
    await page.getByLabel("Token").fill(token);
    await page.keyboard.press("Enter");
  };
  await signIn(await server.tokenFor("sender"));
  await see(page, "A sender token cannot read");
  expect(await seriousViolations(page)).toEqual([]);
  await signIn(await server.tokenFor("viewer"));
  await see(page.getByRole("log"), "linked to");

  await page.keyboard.type("gp");
  await link(page, "linked").waitFor();
  await page.keyboard.type("j");
  await page.keyboard.press("Enter");
  await page.waitForURL("**/pipelines/linked");
  await server.api("DELETE", "/tokens/viewer");
  await see(page, 'Signed out: token "viewer" is revoked');
  await button(page, "Sign in").waitFor();
});

test("an operator starts a run from its form, retries it from the failed stage, rejects, and cancels", async () => {
  const inputs = {
    count: { type: "number", required: true },
    size: { type: "string", enum: ["s", "l"], default: "s" },
  };
  const stages = [
    stageOf("one", "echo <+inputs.count> <+inputs.size>"),
    stageOf("two", { approval: { uses: "harness" } }),
  ];
  const go = '"go": {"type": "number", "enum": [1.20, 1.21]},';
  await server.api(
    "PUT",
    "/pipelines/form",
    JSON.stringify({ pipeline: { inputs, stages } }).replace('"count":', `${go}$&`),
  );
  const page = await open("pipelines/form", await server.tokenFor("operator"));
  const dialog = await act(page, "Start", { count: "many", size: "l", go: "1.20" });
  await see(dialog, 'Input "count" must be a number');
  expect(await seriousViolations(page)).toEqual([]);
  await dialog.getByLabel("count").fill("1.20");
  await button(dialog, "Start").click();
  await see(page.getByRole("log"), "1.20 l");
  await act(page, "Reject");
  await act(page, "Retry", { "Begin at": "failed" });
  await see(page, "form #2");
  await page.locator(".diagram").getByRole("link").first().click();
  await see(page, "which has its log");
  await act(page, "Cancel run");
  await see(page.locator(".page-head"), "cancelled");
});

test("a draft outlasts a reload, does not overwrite another's change unasked, and can be rolled back", async () => {
  const first = await store("shared", { stages: [stageOf("first", "true")] });
  const stored = async () => (await server.api("GET", "/pipelines/shared")).yaml;
  const page = await open("pipelines/shared/editor");
  await page.getByRole("textbox").click();
  await page.keyboard.press("Control+End");
  await page.keyboard.type(" # mine");
  await page.reload();
  await see(page, "# mine");
  const theirs = await store("shared", { stages: [stageOf("theirs", "true")] });
  await button(page, "Save").click();
  await see(page, "was stored while you were editing");
  expect(await stored()).toContain("theirs");
  await button(page, `Save over revision ${theirs.revision}`).click();
  await see(page, "Saved as revision");
  expect(await stored()).toContain("# mine");

  await link(page, "Revisions").click();
  await link(page, `Revision ${first.revision}`).click();
  await act(page, "Roll back");
  await see(page, "Rolled back");
  expect(await stored()).toMatch(/first[^#]*$/);
});

test("a range is replayed only after a dry run, and an event shows its numbers and hidden marks as written", async () => {
  for (const resource of ["prod-a", "prod-b", "test"]) await server.send({ event: "cost_spike", resource });
  await server.send('{"event": "deploy", "service": "web\\u202eved", "build": 12345678901234567890}');
  const page = await open("events");
  await see(page, "12345678901234567890");
  await see(page, "web\\u202eved");
  await page.getByLabel("Search events").fill("prod-");
  await expect.poll(() => link(page, "nothing: why?").count()).toBe(2);
  await store("late", { on: { cost_spike: { resources: "prod-*" } }, stages: [stageOf("only", "true")] });
  await button(page, "Replay a range").click();
  const dialog = page.getByRole("dialog");
  await dialog.getByLabel("Type").selectOption("cost_spike");
  expect(await button(dialog, "Replay a range").isDisabled()).toBe(true);
  await button(dialog, "Dry run").click();
  await see(dialog, "3 events would start 2 runs");
  expect((await server.api("GET", "/runs?pipeline=late")).items).toEqual([]);
  await button(dialog, "Replay a range").click();
  await expect.poll(async () => (await server.api("GET", "/runs?pipeline=late")).items.length).toBe(2);
});

test("an admin stores a restricted secret and a connector, and makes and revokes a token", async () => {
  const page = await open("secrets");
  await button(page, "Add secret").click();
  await page.getByText("Restrict it").click();
  for (const [label, value] of Object.entries({ Name: "key", Value: "hidden-value", Pipelines: "a-*\nb" })) {
    await page.getByRole("dialog").getByLabel(label, { exact: true }).fill(value);
  }
  await button(page.getByRole("dialog"), "Add secret").click();
  await see(page, "pipelines: a-*, b");
  await act(rowOf(page, "key"), "Replace", { Value: "another" });
  await page.getByRole("dialog").waitFor({ state: "detached" });
  expect((await server.api("GET", "/secrets/key")).only).toEqual({ pipelines: ["a-*", "b"] });
  await act(rowOf(page, "key"), "Delete");
  await see(page, "No secrets");

  await link(page, "Connectors").click();
  await act(page, "Add connector", { Name: "hub", Type: "docker", "Other hidden fields": "password=p=q" });
  await see(rowOf(page, "hub"), "docker");

  await link(page, "Tokens").click();
  const dialog = await act(page, "Create token", { Name: "bot", Role: "operator" });
  const authorization = `Bearer ${await dialog.locator("code").innerText()}`;
  const whoami = () => server.request("GET", "/api/v1/whoami", undefined, { authorization });
  expect((await whoami()).json).toEqual({ name: "bot", role: "operator" });
  await page.keyboard.press("Escape");
  await act(rowOf(page, "bot"), "Revoke");
  await see(rowOf(page, "bot"), "revoked");
  expect((await whoami()).status).toBe(401);
});

test("a log of 100,000 lines is followed, searched, linked to and downloaded, with few of them on the page", async () => {
  await store("loud", { stages: [stageOf("only", "seq -f 'line %g.' 100000")] });
  const { id } = await server.api("POST", "/pipelines/loud/runs", {});
  const page = await open(`runs/${id}`);
  const log = page.getByRole("log");
  await see(log, "line 100000.");
  expect(await log.locator(".log-line").count()).toBeLessThan(200);
  await page.getByLabel("Search the log").fill("E 4242");
  await see(page, "1 of 11");
  await page.keyboard.press("Enter");
  await see(log.locator(".marked"), "line 42420.");
  expect(await log.locator(".marked mark").innerText()).toBe("e 4242");
  await page.goto(`runs/${id}?line=77777`);
  await see(log.locator(".marked"), "line 77777.");
  await see(page.locator(".page-head"), "succeeded");
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Download").click()]);
  expect(readFileSync(await download.path(), "utf8").match(/^line /gm)).toHaveLength(100_000);
});
