import type { Bus, Run, RunRequest } from "@switchyard/bus";
import { type Envelope, envelopeOf, present } from "@switchyard/events";
import { EvaluationError } from "@switchyard/expression";
import { Exposure, type Plan, type Renderer } from "@switchyard/pipeline";
import { deriveId, type JsonObject, stringifyJson } from "@switchyard/values";
import { type Place, rootPlace } from "../machine/place.ts";
import { runLink } from "../render/built-ins.ts";
import { cloneConnectorOf } from "../render/clone.ts";
import { outputReaders } from "../render/run-roots.ts";
import { type RunView, rendererAt } from "../render/world.ts";
import type { Scene } from "../scene.ts";
import { unlessUnrunnable } from "../sources.ts";

/** How long after a run's end the webhook of its push or comment may still arrive. */
const ECHO_MS = 120_000;
const MOST_OUTPUT_CHARACTERS = 1024 * 1024;
const OWN_SOURCE = "switchyard";
const INHERITED_FIELDS = [
  "repo",
  "branch",
  "tag",
  "ref",
  "commitSha",
  "cloneUrl",
  "pullReq",
  "targetBranch",
  "fork",
  "trusted",
];
const CONCLUSIONS: Partial<Record<Run["status"], string>> = { succeeded: "success", failed: "failure" };

type Causes = NonNullable<Run["causes"]>;

const chainOf = ({ causes = [], pipeline, id }: Run): Causes => [...causes, { pipeline, runId: id }];
const repoKey = ({ trigger: { repo } }: Envelope): string | undefined =>
  typeof repo === "string" ? deriveId(repo.toLowerCase()) : undefined;

/** Notes a run that could push or comment: one that is about a repository, and reads a secret. */
export async function leaveFootprint(
  bus: Bus,
  { pipeline, runId }: RunRequest,
  event: Envelope,
  plan: Plan,
): Promise<void> {
  const repo = repoKey(event);
  if (repo && plan.secrets.length > 0)
    await bus.storms.footprints.write(`${repo}.${deriveId(pipeline)}`, { v: 1, runId });
}

/** A forge does not say which run acted under our identity, so every one that could have is counted. */
export async function causesOf(bus: Bus, event: Envelope): Promise<Causes> {
  const repo = repoKey(event);
  if (!event.byOwnIdentity || !repo) return event.causes ?? [];
  const at = Date.parse(event.receivedAt);
  const chains = await Promise.all(
    (await bus.storms.footprints.keys(`${repo}.*`)).map(async (key) => {
      const footprint = (await bus.storms.footprints.latest(key))?.value;
      const run = footprint && (await bus.runs.get(footprint.runId))?.value;
      return run && run.eventId !== event.id && (run.endedAt ?? at) + ECHO_MS > at ? chainOf(run) : [];
    }),
  );
  return [...new Map(chains.flat().map((cause) => [cause.pipeline, cause])).values()];
}

/** Stores `workflow_run`, and `pipeline_failed` for a failure. Their ids come from the run's, so a repeat adds none. */
export async function emitEnding(bus: Bus, run: Run, loadScene: () => Promise<Scene>): Promise<void> {
  const scene = await unlessUnrunnable(loadScene());
  const event = scene?.view.event ?? (await bus.events.get(run.eventId));
  const shared = present({
    ...Object.fromEntries(INHERITED_FIELDS.map((name) => [name, event?.trigger[name]])),
    pipeline: run.pipeline,
    executionId: run.id,
    executionUrl: scene && runLink(scene.view),
  });
  const outputs = scene ? await scene.facts.run(() => openOutputs(scene.view, run)) : {};
  const events = [
    {
      type: "workflow_run",
      trigger: { ...shared, action: "completed", conclusion: CONCLUSIONS[run.status] ?? run.status, outputs },
    },
    ...(run.status === "failed"
      ? [{ type: "pipeline_failed", trigger: { ...shared, errorMessage: run.reason ?? "" } }]
      : []),
  ];
  const arrival = {
    source: OWN_SOURCE,
    deliveryId: run.id,
    receivedAt: new Date().toISOString(),
    connector: event && cloneConnectorOf(event),
  };
  for (const draft of events) {
    await bus.events.add({
      ...envelopeOf(arrival, { ...draft, payload: stringifyJson(draft.trigger) }),
      causes: chainOf(run),
    });
  }
}

/** The run's outputs that hold no secret, as far as they fit. */
function openOutputs(view: RunView, run: Run): JsonObject {
  const exposure = new Exposure();
  const from = { view, exposure, rendererAt: (place: Place): Renderer => rendererAt(view, place, { exposure }) };
  let room = MOST_OUTPUT_CHARACTERS;
  const readable = [...outputReaders(rootPlace(run.root, view.plan), from)].flatMap(([name, read]) => {
    try {
      const { value, secret } = exposure.watch(read);
      room -= secret ? 0 : String(value).length;
      return secret || room < 0 ? [] : [[name, value]];
    } catch (error) {
      if (error instanceof EvaluationError) return [];
      throw error;
    }
  });
  return Object.fromEntries(readable);
}
