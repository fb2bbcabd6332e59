import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { removeGuard } from "./guards.ts";
import { parseOptions, USAGE } from "./options.ts";
import { messageOf } from "./persist.ts";
import { Rig } from "./rig/rig.ts";
import { type Act, holds, type Outcome, runChaos } from "./run.ts";

/** A copy that scripts/chaos.js has built for this run alone. */
const PRODUCT = fileURLToPath(new URL("product", import.meta.url));
const STORE_BYTES = { least: 24 * 2 ** 20, anEvent: 4096 };
const BREACHES_SHOWN = 5;
const EXIT = { holds: 0, breached: 1, broken: 2 };

function describeAct({ faults, events, retries, seconds }: Act): string {
  const done = Object.entries(faults).map(([name, what]) => `\n  ${name}: ${what}`);
  return `${events} events in ${seconds} s, with ${retries} retries${done.join("")}`;
}

function describeOutcome({ counts, stillQueued, verdicts }: Outcome, seconds: number): string {
  const listed = (figures: object): string =>
    Object.entries(figures)
      .map(([name, count]) => `${name} ${count}`)
      .join(", ");
  return [
    `After ${seconds} s: ${listed(counts)}`,
    ...(listed(stillQueued) ? [`Still queued: ${listed(stillQueued)}`] : []),
    ...verdicts.flatMap(({ check, breaches }) => [
      breaches.length === 0 ? `ok      ${check}` : `FAILED  ${check}: ${breaches.length} against`,
      ...breaches.slice(0, BREACHES_SHOWN).map((breach) => `          ${breach}`),
    ]),
  ].join("\n");
}

async function main(): Promise<number> {
  const { keep, json, help, ...chosen } = parseOptions(process.argv.slice(2));
  if (help) {
    console.log(USAGE);
    return EXIT.holds;
  }
  if (chosen.without) await removeGuard(PRODUCT, chosen.without);
  const say = json ? console.error : console.log;
  const startedAt = Date.now();
  const folder = mkdtempSync(join(tmpdir(), "switchyard-chaos-"));
  let rig: Rig | undefined;
  process.prependListener("exit", (code) => {
    for (const program of rig?.programs ?? []) void program.kill();
    const hasFailed = code === EXIT.broken || (code === EXIT.breached && !chosen.without);
    if (keep || hasFailed) console.error(`The logs, stores and ledger are in ${folder}`);
    else rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  });
  const storeBytes = STORE_BYTES.least + STORE_BYTES.anEvent * chosen.events;
  rig = await Rig.prepare(folder, join(PRODUCT, "switchyard.js"), storeBytes);
  const outcome = await runChaos(rig, folder, chosen, (act) => say(describeAct(act)));
  await Promise.all(rig.programs.map((program) => program.kill()));
  const seconds = Math.round((Date.now() - startedAt) / 1000);
  say(describeOutcome(outcome, seconds));
  if (json) {
    const report = JSON.stringify({ ...chosen, holds: holds(outcome.verdicts), seconds, ...outcome }, null, 2);
    await new Promise((written) => process.stdout.write(`${report}\n`, written));
  }
  return holds(outcome.verdicts) ? EXIT.holds : EXIT.breached;
}

process.exit(
  await main().catch((error) => {
    console.error(messageOf(error));
    return EXIT.broken;
  }),
);
