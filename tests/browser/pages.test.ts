import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { useBuiltCli } from "../support/built-cli.ts";
import { TEST_TOKEN } from "../support/index.ts";
import { act, link, see, seriousViolations, useBrowser } from "./support/browser.ts";
import { startScene } from "./support/scene.ts";

const cli = useBuiltCli();
const visitor = useBrowser();
let scene;
beforeAll(async () => {
  scene = await startScene(cli);
});

/** Each page's address, and a text that shows once it has loaded. */
const pagesOf = ({ event, failed, waiting, agent }) => ({
  overview: ["", "Release 1.4.0 to production?"],
  events: ["events", "production-eu"],
  event: [`events/${event}`, "docs/**"],
  payload: [`events/${event}?view=payload`, '"repo": "acme/checkout"'],
  runs: ["runs", "build #1"],
  "failed-run": [`runs/${failed}`, "expected 200, got 502"],
  timeline: [`runs/${failed}?view=timeline`, "expected 200, got 502"],
  "waiting-run": [`runs/${waiting}`, "packaged 1.4.0"],
  "agent-run": [`runs/${agent}`, "The gateway was restarting."],
  pipelines: ["pipelines", "triage-failure"],
  pipeline: ["pipelines/build", "build #1"],
  heard: ["pipelines/build/events", "fix-totals"],
  editor: ["pipelines/build/editor", "No problems"],
  revisions: ["pipelines/build/revisions", "release/**"],
  badge: ["pipelines/build/badge", "/badges/build.svg"],
  "new-pipeline": ["new-pipeline", "No problems"],
  map: ["map", "investigate"],
  sources: ["sources", "/hooks/github"],
  refusals: ["refusals", "signature"],
  "dead-letters": ["dead-letters", "run-updates"],
  repositories: ["repositories", "acme/tools"],
  secrets: ["secrets", "deploy-key"],
  connectors: ["connectors", "anthropic"],
  channels: ["channels", "failed, waiting"],
  tokens: ["tokens", "dashboard"],
  audit: ["audit", "pipeline.put"],
  "missing-run": ["runs/0123", "Check the address"],
  "missing-page": ["nowhere", "There is nothing at this address"],
});

const REFUSED_TO_VIEWERS = ["dead-letters", "tokens", "audit"];

async function eachPage(page, look, refused = []) {
  await page.goto("");
  for (const [name, [address, text]] of Object.entries(pagesOf(scene.ids))) {
    await page.evaluate((url) => history.pushState(null, "", url), `/console/${address}`);
    await see(page.locator("main"), refused.includes(name) ? "This page needs the role" : text);
    await page.locator(".loading").first().waitFor({ state: "detached" });
    await look(name);
  }
}

const keep = (page, name) =>
  process.env.SCREENSHOTS && page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true });

test("every page passes axe in both themes, and fits a narrow screen", async () => {
  const page = await visitor(scene.url, { token: TEST_TOKEN });
  const wide = page.viewportSize();
  await eachPage(page, async (name) => {
    expect.soft(await seriousViolations(page), name).toEqual([]);
    await keep(page, `light-${name}`);
    await page.emulateMedia({ colorScheme: "dark" });
    expect.soft(await seriousViolations(page, ["color-contrast", "link-in-text-block"]), name).toEqual([]);
    await keep(page, `dark-${name}`);
    await page.emulateMedia({ colorScheme: "light" });
    await page.setViewportSize({ width: 375, height: 720 });
    const overflowing = () =>
      [document.documentElement, ...document.querySelectorAll("section.card")].filter(
        (box) => box.scrollWidth > box.clientWidth,
      ).length;
    expect.soft(await page.evaluate(overflowing), name).toBe(0);
    await keep(page, `narrow-${name}`);
    await page.setViewportSize(wide);
  });
});

test("a viewer is offered no change, and no page asks for what it may not read", async () => {
  const page = await visitor(scene.url, { token: scene.viewer });
  const refused = new Set();
  page.on("response", (reply) => reply.status() === 403 && refused.add(new URL(reply.url()).pathname));
  const offered = new Set();
  await eachPage(
    page,
    async () => {
      for (const text of await page.locator("main :is(button:not(.plain), a.button)").allInnerTexts())
        offered.add(text.trim());
    },
    REFUSED_TO_VIEWERS,
  );
  expect([...offered].sort()).toEqual(["Backtest", "Live", "Try again"]);
  expect([...refused]).toEqual([]);
});

test("a dead letter is read, redriven and dropped, and a badge is turned off and on", async () => {
  const page = await visitor(scene.url, { token: TEST_TOKEN });
  await page.goto("dead-letters");
  await link(page, "Letter 1").click();
  await see(page.getByRole("dialog"), "from-a-later-release");
  await page.keyboard.press("Escape");
  await act(page, "Redrive");
  await link(page, "Letter 2").waitFor();
  await act(page, "Drop");
  await see(page, "No dead letters");

  await page.goto("pipelines/build/badge");
  await act(page, "Turn off");
  await act(page, "Turn on", { Label: "nightly" });
  await see(page, "/badges/build.svg");
  expect((await scene.request("GET", "/badges/build.svg")).text).toContain("nightly: failing");
});
