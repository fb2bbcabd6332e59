import { expect, test } from "vitest";
import { CHECKS, judge } from "../src/checker/checks.ts";

const [DECIDED, ONE_RUN, STEPS_ONCE, ENDED, APART, FRESH, ASIDE, ALIVE] = Object.keys(CHECKS);

const linesOf = (key, pipeline, group) =>
  ["first", "second"].flatMap((step) => ["begin", "end"].map((edge) => ({ key, pipeline, group, step, edge })));
const woven = (one, other) => one.flatMap((line, at) => [line, other[at]]);

/** Two runs of one group take turns, while a run without a group overlaps the first. */
const sound = () => ({
  accepted: [
    { key: "a", eventIds: ["A"], pipelines: ["build", "plain"] },
    { key: "b", eventIds: ["B"], pipelines: ["deploy"] },
    { key: "c", eventIds: ["C"], pipelines: [] },
  ],
  decisions: [
    { eventId: "A", pipelines: ["plain", "build"] },
    { eventId: "B", pipelines: ["deploy"] },
    { eventId: "C", pipelines: [] },
  ],
  runs: [
    { id: "1", eventId: "A", pipeline: "build", status: "succeeded" },
    { id: "2", eventId: "A", pipeline: "plain", status: "succeeded" },
    { id: "3", eventId: "B", pipeline: "deploy", status: "succeeded" },
  ],
  steps: ["first", "second"],
  ledger: [...woven(linesOf("a", "build", "g"), linesOf("a", "plain")), ...linesOf("b", "deploy", "g")],
  readings: [
    { written: 1, read: 1 },
    { written: 2, read: 1, isSplit: true },
  ],
  poisoned: ["events.7"],
  deadLetters: ["events.7"],
  crashes: [],
});

const breachesOf = (evidence) =>
  judge(evidence).flatMap(({ check, breaches }) => breaches.map((breach) => [check, breach]));

function resentAsNew({ accepted, decisions, runs }) {
  accepted[1].eventIds.push("B2");
  decisions.push({ eventId: "B2", pipelines: ["deploy"] });
  runs.push({ ...runs[2], id: "4", eventId: "B2" });
}

function stray({ runs, ledger }) {
  runs.push({ id: "4", eventId: "X", pipeline: "plain", status: "succeeded" });
  ledger.push(...linesOf("X", "plain"));
}

const betweenSteps = ({ ledger }) => ledger.splice(4, 0, ...ledger.splice(-4));
const beforeTheEnd = ({ ledger }) => ledger.splice(6, 0, ...ledger.splice(-4));

test("sound evidence passes", () => {
  expect(breachesOf(sound())).toEqual([]);
});

test.each([
  [DECIDED, "c (C) has no decision", ({ decisions }) => decisions.pop()],
  [DECIDED, "c (C) has 2 decisions", ({ decisions }) => decisions.push(decisions[2])],
  [DECIDED, "c (C): gave up", ({ decisions }) => Object.assign(decisions[2], { error: "gave up" })],
  [DECIDED, "a (A) matched [plain], not [build, plain]", ({ decisions }) => decisions[0].pipelines.pop()],
  [ONE_RUN, "b has runs of [], not of [deploy]", ({ runs }) => runs.pop()],
  [ONE_RUN, "b has runs of [deploy, deploy], not of [deploy]", ({ runs }) => runs.push({ ...runs[2], id: "4" })],
  [ONE_RUN, "b has runs of [deploy, deploy], not of [deploy]", resentAsNew],
  [ONE_RUN, "run 4 is for an event that no sender was told of", stray],
  [STEPS_ONCE, "step first of plain for a began 2 times", ({ ledger }) => ledger.push(ledger[1])],
  [ENDED, "run 3 of deploy for b is running", ({ runs }) => Object.assign(runs[2], { status: "running" })],
  [ENDED, "run 3 of deploy for b is failed", ({ runs }) => Object.assign(runs[2], { status: "failed" })],
  [ENDED, "run 3 of deploy for b succeeded without its steps [second]", ({ ledger }) => ledger.pop()],
  [APART, "in g, deploy for b ran during build for a", betweenSteps],
  [APART, "in g, deploy for b ran during build for a", beforeTheEnd],
  [FRESH, "version 1 was read after version 2 was stored", ({ readings }) => readings.push({ written: 2, read: 1 })],
  [ASIDE, "events.7 is not in the dead letters", ({ deadLetters }) => deadLetters.pop()],
  [ALIVE, "api-1 ended", ({ crashes }) => crashes.push("api-1 ended")],
])('only "%s" fails when %s', (check, breach, doctor) => {
  const evidence = sound();
  doctor(evidence);
  expect(breachesOf(evidence)).toEqual([[check, breach]]);
});
