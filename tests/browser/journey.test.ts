import { expect, test } from "vitest";
import { useBuiltCli } from "../support/built-cli.ts";
import { TEST_TOKEN } from "../support/index.ts";
import { act, button, link, see, seriousViolations, useBrowser } from "./support/browser.ts";
import { startServer } from "./support/server.ts";

const cli = useBuiltCli();
const visitor = useBrowser();

const deploy = (filter) => String.raw`pipeline:
  on:
    push: { repos: acme/app, ${filter} }
  clone: { disabled: true }
  stages:
    - name: deploy
      steps:
        - name: sign-off
          approval: { uses: harness, with: { message: "Ship <+trigger.branch>?" } }
        - name: roll out
          run: |
            printf '\033[32mrolling out\033[0m %s\n' "<+trigger.commitMessage>"
            until [ -e "${cli.folder}/go" ]; do sleep 0.1; done
            echo rolled out
`;
const MARKUP = '<img src=x onerror="document.title=1"><b>bold</b>';

test("from a sign-in link, through a skipped pipeline and its mending, to an approved run's log", async () => {
  const server = await startServer(cli);
  await server.api("PUT", "/pipelines/deploy", deploy("branches: [master]"));
  const page = await visitor(server.url);
  const write = async (text) => {
    await page.getByRole("textbox", { name: "Pipeline YAML" }).click();
    await page.keyboard.press("Control+A");
    await page.keyboard.press("Delete");
    await page.keyboard.insertText(text);
  };

  const [signInLink] = await server.says(/http\S+#sign-in=\S+/);
  await page.goto(signInLink);
  await see(page, "No events yet");
  expect(page.url()).toBe(`${server.url}/console/`);

  await link(page, "Events").click();
  await page.getByRole("heading", { name: "Events", level: 1 }).waitFor();
  await server.send({ event: "push", repo: "acme/app", branch: "main", commitMessage: MARKUP });
  await link(page, "push").click();
  const decision = page.getByRole("article", { name: "deploy" });
  await see(decision, "skipped");
  const clause = (verdict) => decision.getByRole("row").filter({ has: page.getByRole("img", { name: verdict }) });
  expect(await clause("passed").innerText()).toMatch(/repos\s.*acme\/app/s);
  expect(await clause("failed").innerText()).toMatch(/branches\s.*master.*\s.*main/s);
  await see(page, MARKUP);
  const eventUrl = page.url();

  await link(decision, "Edit the pipeline").click();
  await write(deploy("brnches: [main]"));
  await see(page, /Line 3 .*did you mean "branches"/);
  await expect.poll(() => page.locator(".cm-lintRange-error").allInnerTexts()).toEqual(["brnches"]);
  expect(await seriousViolations(page)).toEqual([]);
  await write(deploy("branches: [main]"));
  await see(page, "No problems");

  await button(page, "Backtest").click();
  await see(page, "1 event with another outcome");
  expect(await page.locator(".backtest .figures").innerText()).toMatch(/Would start\s+1\s+As stored\s+0/);
  expect(await seriousViolations(page)).toEqual([]);
  await button(page, "Save").click();
  await see(page, "Saved as revision");

  await page.goto(eventUrl);
  await button(page, "Replay").click();
  const dialog = page.getByRole("dialog");
  await button(dialog, "Dry run").click();
  await see(dialog, "would start");
  expect((await server.api("GET", "/runs")).items).toEqual([]);
  expect(await seriousViolations(page)).toEqual([]);
  await button(dialog, "Replay").click();
  await link(page, "Open the run").click();

  await see(page, "Ship main?");
  await act(page, "Approve", { Comment: "looks right" });
  const log = page.getByRole("log");
  await see(log, MARKUP);
  const colour = await log.getByText("rolling out").evaluate((word) => getComputedStyle(word).color);
  expect(colour).toBe("rgb(111, 220, 155)");
  expect(await log.innerText()).not.toContain("rolled out");
  // A hidden tab lets go of the log, and takes it up where it was.
  for (const value of [true, false]) {
    await page.evaluate((value) => {
      Object.defineProperty(document, "hidden", { value, configurable: true });
      document.dispatchEvent(new Event("visibilitychange"));
    }, value);
  }
  cli.write("go", "");
  await see(log, "rolled out");
  expect(await log.getByText("rolling out").count()).toBe(1);
  await see(page.locator(".page-head"), "succeeded");
  await see(page, /admin approved sign-off.*looks right/);
  expect(await page.locator("main img, main [onerror]").count()).toBe(0);
  expect(server.output.stdout + server.output.stderr).not.toContain(TEST_TOKEN);

  const latecomer = await visitor(server.url);
  await latecomer.goto(signInLink);
  await see(latecomer, "This link has been used");
});
