import { afterEach, beforeEach, expect, test } from "vitest";
import { startTestBus, until } from "../../../tests/support/index.ts";
import { Scheduler } from "../src/scheduler.ts";

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
// Far enough ahead that every tick is after the pipeline was stored.
const NOON = (Math.floor(Date.now() / DAY) + 3) * DAY + 12 * HOUR;

let server: Awaited<ReturnType<typeof startTestBus>>;
let running: Scheduler[];
beforeEach(async () => {
  [server, running] = [await startTestBus(), []];
});
afterEach(async () => {
  await Promise.all(running.map((scheduler) => scheduler.stop()));
  await server.stop();
});

const store = (name, schedule) => server.bus.pipelines.put(name, { yaml: "", on: JSON.stringify({ schedule }) });
const ticks = async () => (await server.bus.events.page({ limit: 100 })).items.reverse();
const times = async () => (await ticks()).map(({ trigger }) => Date.parse(trigger.scheduledAt) - NOON);

async function replica(
  intake = { store: (events) => Promise.all(events.map((event) => server.bus.events.add(event))) },
) {
  const scheduler = new Scheduler(server.bus, intake, HOUR);
  running.push(scheduler);
  await until("the pipelines", () => scheduler.size > 0);
  return scheduler;
}

test("each tick is one event, with three replicas and two entries that agree", async () => {
  await store("often", [{ cron: "*/5 * * * *", name: "five" }, { cron: "0 * * * *" }]);
  const replicas = [await replica(), await replica(), await replica()];
  for (let minute = 0; minute <= 12; minute += 1) {
    await Promise.all(replicas.map((each, skew) => each.fireDue(NOON + minute * MINUTE + skew * 700)));
  }
  expect(await times()).toEqual([0, 5 * MINUTE, 10 * MINUTE]);
  expect((await ticks())[0]).toMatchObject({
    type: "schedule",
    tickOf: "often",
    trigger: { scheduleName: "five", missed: false },
  });
});

test("after downtime only the last tick fires, and past the window it is recorded as missed", async () => {
  await store("daily", { cron: "0 12 * * *" });
  await (await replica()).fireDue(NOON);
  await (await replica()).fireDue(NOON + 10 * MINUTE);
  await (await replica()).fireDue(NOON + 3 * DAY + 30 * MINUTE);
  await (await replica()).fireDue(NOON + 4 * DAY + 2 * HOUR);
  expect(await times()).toEqual([0, 3 * DAY, 4 * DAY]);
  expect((await ticks()).map(({ trigger }) => trigger.missed)).toEqual([false, false, true]);
});

test("a tick that could not be stored stays due", async () => {
  await store("daily", { cron: "0 12 * * *" });
  const attempts = [];
  const scheduler = await replica({
    async store(events) {
      if (attempts.push(events[0].id) === 1) throw new Error("the bus is down");
    },
  });
  await expect(scheduler.fireDue(NOON)).rejects.toThrow();
  await scheduler.fireDue(NOON + 1000);
  await scheduler.fireDue(NOON + 2000);
  expect(attempts).toEqual([attempts[0], attempts[0]]);
});

test("nothing fires from before a pipeline was stored, or after it is deleted", async () => {
  await store("gone", { cron: "* * * * *" });
  const scheduler = await replica();
  await scheduler.fireDue(Date.parse((await server.bus.pipelines.get("gone")).savedAt));
  await server.bus.pipelines.delete("gone");
  await scheduler.fireDue(NOON);
  expect(await ticks()).toEqual([]);
});
