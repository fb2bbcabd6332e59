import { hasEnded } from "@switchyard/bus";
import { runIdFor } from "@switchyard/values";
import { insist, median, millisecondsOf, type Part, scaled } from "../figures.ts";
import { Rig, until } from "../rig/rig.ts";
import { flood, Sender, webhookOf } from "../rig/sender.ts";
import { pushBody } from "../workload.ts";
import { DECISIONS, startRunning } from "./throughput.ts";

const pushTo = (repo: string): ReturnType<typeof webhookOf> =>
  webhookOf(pushBody({ repo, branch: "main", changedFiles: ["a"] }));

/** One pipeline gets a flood. Once that is accepted, another gets one event. */
export const fairness: Part = (options) =>
  Rig.use(options, {}, async (rig) => {
    for (const name of ["noisy", "quiet"]) await rig.store(name, { on: { push: { repos: name } } });
    const [{ port }] = await startRunning(rig);
    const count = scaled(options, 10_000);
    const rounds: { quiet: number; backlog: number }[] = [];
    for (let round = 1; round <= options.rounds; round++) {
      await flood(port, [pushTo("acme/noisy")], count);
      const [sender, start] = [await Sender.open(port), performance.now()];
      const quiet = await millisecondsOf(async () => {
        const [, eventId] = /"id":"(\w+)"/.exec(await sender.send(pushTo("acme/quiet"))) ?? [];
        insist(eventId, "an event's id");
        await until("the quiet run", async () =>
          hasEnded((await rig.bus.runs.get(runIdFor(eventId, "quiet")))?.value.status ?? "queued"),
        );
      });
      sender.close();
      await until("the flood to end", async () => (await rig.written(DECISIONS)) >= 2 * round * (count + 1));
      rounds.push({ quiet, backlog: performance.now() - start });
    }
    const ratios = rounds.map(({ quiet, backlog }) => quiet / backlog);
    return [
      {
        name: "Another pipeline's run, behind a flood of 10,000",
        unit: "ms",
        value: median(rounds.map(({ quiet }) => quiet)),
        baseline: { name: "the rest of the flood", value: median(rounds.map(({ backlog }) => backlog)) },
        ratio: { median: median(ratios), lowest: Math.min(...ratios), highest: Math.max(...ratios) },
      },
    ];
  });
