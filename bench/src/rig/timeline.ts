import type { NatsConnection } from "@nats-io/transport-node";
import { insist, median } from "../figures.ts";

/** The writes between a webhook and its Job, in order, by the subject that each goes to. */
const WRITES = {
  event: "switchyard.events.>",
  decision: "switchyard.decisions.>",
  request: "switchyard.run-requests.>",
  number: "$KV.switchyard-run-numbers.>",
  run: "$KV.switchyard-runs.>",
  task: "switchyard.step-tasks.>",
  claim: "$KV.switchyard-attempts.>",
};

type Times = Map<string, number>;
/** Calls `watch` for each sample, with what sends one webhook and gives the milliseconds until its Job. */
type Sampler = (watch: (send: () => Promise<number>) => Promise<Times>) => Promise<Times[]>;

/** The median time at which NATS passes on each write. Listening costs time too, so this has a round of its own. */
export async function timelineOf(nats: NatsConnection, sample: Sampler): Promise<Record<string, number>> {
  let note = (_point: string): void => {};
  const subscriptions = Object.entries(WRITES).map(([point, subject]) =>
    nats.subscribe(subject, { callback: () => note(point) }),
  );
  await nats.flush();
  const samples = await sample(async (send) => {
    const [times, start]: [Times, number] = [new Map(), performance.now()];
    note = (point) => void times.set(point, times.get(point) ?? performance.now() - start);
    return times.set("Job", await send());
  });
  for (const subscription of subscriptions) subscription.unsubscribe();
  return Object.fromEntries(
    [...Object.keys(WRITES), "Job"].map((point) => {
      const times = samples.flatMap((each) => each.get(point) ?? []);
      insist(times.length > 0, `to see the write of the ${point}`);
      return [point, median(times)];
    }),
  );
}
