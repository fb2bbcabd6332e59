import { BusUnavailableError, DEFAULT_STORAGE, Keyring, openBus } from "@switchyard/bus";
import { expect, onTestFinished, test } from "vitest";
import { persist } from "../../chaos/src/persist.ts";
import { Cluster } from "../../chaos/src/rig/cluster.ts";
import { envelopeOf } from "../../libs/events/src/index.ts";
import { TEST_MASTER_KEY, testFolder } from "../support/index.ts";

const log = { warn() {}, error() {} };

test("a cut-off leader calls no resent event a duplicate and gives no stale end of its stream, and its clients leave it", async () => {
  const cluster = await Cluster.prepare(testFolder(), 2 ** 30);
  onTestFinished(() => Promise.all(cluster.nodes.map((node) => node.kill())));
  for (const node of cluster.nodes) node.start();
  async function open(url) {
    const options = { url, keyring: new Keyring(TEST_MASTER_KEY), storage: { ...DEFAULT_STORAGE, replicas: 3 }, log };
    const bus = await persist("open the bus", () => openBus(options));
    onTestFinished(bus.close);
    return bus;
  }
  await open(cluster.url);
  const leader = await cluster.leaderOf("switchyard-events");
  const urls = cluster.url.split(",");
  const [own] = urls.splice(cluster.nodes.indexOf(leader), 1);
  const [{ events }, { events: ofMajority }] = await Promise.all([open(own), open(urls[0])]);
  const arrival = { source: "events", deliveryId: "one", receivedAt: new Date().toISOString() };
  const event = envelopeOf(arrival, { type: "deploy", trigger: {}, payload: "{}" });

  cluster.cutOff(leader);
  const answers = await Promise.all([event, event].map((each) => events.add(each).catch((error) => error)));
  expect(answers).toEqual([expect.any(BusUnavailableError), expect.any(BusUnavailableError)]);
  await persist("store the event", () => ofMajority.add(event));
  expect(await persist("read the stream's end", () => events.rangeOf({}))).toEqual({ first: 1, last: 1 });
}, 400_000);
