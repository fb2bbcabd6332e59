import { expect, test } from "vitest";
import { ApiRefusal, unreachable } from "../src/backends/kubernetes/api.ts";
import { ClusterEvents } from "../src/backends/kubernetes/cluster-events.ts";

const eventOf = (uid, type, reason) => ({ involvedObject: { uid }, type, reason });

/** Lists as the API server does: by field selector, a page at a time. */
function serverWith(events) {
  const server = {
    lists: [],
    failure: undefined,
    async call(_method, _path, schema, { query }) {
      if (server.failure) throw server.failure;
      const from = Number(query.continue || 0);
      if (from === 0) server.lists.push(query.fieldSelector);
      const fits = (event) =>
        query.fieldSelector.split(",").every((term) => {
          const [, field, not, value] = /^([\w.]+)(!?)=(.*)$/.exec(term);
          return (field.split(".").reduce((part, key) => part[key], event) === value) !== Boolean(not);
        });
      const [all, end] = [events.filter(fits), from + Number(query.limit)];
      return schema.parse({ metadata: end < all.length ? { continue: `${end}` } : {}, items: all.slice(from, end) });
    },
  };
  return server;
}

test("a crowd of waiting steps shares two lists, and each gets its own events from every page", async () => {
  const uids = Array.from({ length: 700 }, (_, index) => `pod-${index}`);
  const server = serverWith(
    uids.flatMap((uid) => [
      eventOf(uid, "Warning", "FailedScheduling"),
      eventOf(uid, "Normal", "Scheduled"),
      eventOf(uid, "Warning", "FailedMount"),
      eventOf(uid, "Normal", "Pulling"),
    ]),
  );
  const events = new ClusterEvents(server, "ci");

  const answers = await Promise.all(uids.map((uid) => events.about(uid)));

  expect(server.lists).toHaveLength(2);
  expect(answers.map((own) => own.toSorted((one, other) => one.reason.localeCompare(other.reason)))).toEqual(
    uids.map((uid) => [eventOf(uid, "Warning", "FailedMount"), eventOf(uid, "Normal", "Pulling")]),
  );
});

test("a lone step asks for its own events, also after an outage, and has none where they are forbidden", async () => {
  const server = serverWith([eventOf("mine", "Warning", "FailedCreate"), eventOf("other", "Warning", "FailedMount")]);
  const events = new ClusterEvents(server, "ci");

  server.failure = unreachable("no answer");
  await expect(events.about("mine")).rejects.toThrow("no answer");
  server.failure = new ApiRefusal(403, "forbidden");
  expect(await events.about("mine")).toEqual([]);
  server.failure = undefined;
  expect(await events.about("mine")).toEqual([eventOf("mine", "Warning", "FailedCreate")]);
  expect(server.lists).toEqual(["involvedObject.uid=mine"]);
});
