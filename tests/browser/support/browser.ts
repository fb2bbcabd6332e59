import axe from "axe-core";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";

/** Starts Chromium for this test file. */
export function useBrowser() {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium-headless-shell" });
  });
  afterAll(() => browser?.close());

  /** A new visitor. The test fails if a page throws, breaks the content security policy or asks another host. */
  return async function visitor(url, { token = undefined, ...options } = {}) {
    const localStorage = token ? [{ name: "switchyard.token", value: token }] : [];
    const context = await browser.newContext({
      baseURL: `${url}/console/`,
      viewport: { width: 1360, height: 860 },
      reducedMotion: "reduce",
      storageState: { cookies: [], origins: [{ origin: url, localStorage }] },
      ...options,
    });
    context.setDefaultTimeout(45_000);
    const page = await context.newPage();
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => {
      const isRefusal = message.text().startsWith("Failed to load resource");
      if (message.type() === "error" && !isRefusal) faults.push(message.text());
    });
    page.on("request", (request) => new URL(request.url()).origin !== url && faults.push(request.url()));
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    return page;
  };
}

export const button = (scope, name) => scope.getByRole("button", { name, exact: true });
export const link = (scope, name) => scope.getByRole("link", { name, exact: true });

/** Waits until the text is on show. */
export const see = (scope, text) => scope.getByText(text).filter({ visible: true }).first().waitFor();

/** Presses a button, fills in its dialog by label, and confirms. */
export async function act(scope, name, fields = {}) {
  await button(scope, name).click();
  const dialog = scope.getByRole("dialog");
  for (const [label, value] of Object.entries(fields)) {
    const field = dialog.getByLabel(label, { exact: true });
    if (await field.evaluate(({ tagName }) => tagName === "SELECT")) await field.selectOption(value);
    else await field.fill(value);
  }
  await button(dialog, name).click();
  return dialog;
}

/** What axe finds serious or critical on the page as it stands. */
export async function seriousViolations(page, only = undefined) {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  const options = { preload: false, resultTypes: ["violations"], runOnly: only };
  const { violations } = await page.evaluate((given) => window.axe.run(given), options);
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) =>
      nodes.slice(0, 3).map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
    );
}
