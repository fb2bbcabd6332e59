import { hasEnded, indexOf, type NodeStatus } from "@switchyard/bus";
import { EvaluationError, Lazy, type Value } from "@switchyard/expression";
import type { Exposure, NodeField, PipelineField, Renderer } from "@switchyard/pipeline";
import { isJsonObject, type Json, type JsonObject, parseJson } from "@switchyard/values";
import { childrenOf, lineOf, type Place, placesIn, stageOf } from "../machine/place.ts";
import { identifierOf, ONLY_SCOPE, runLink } from "./built-ins.ts";
import type { RunView } from "./world.ts";

type Level = "steps" | "stages";

export interface Viewpoint {
  view: RunView;
  place: Place;
  exposure: Exposure;
  renderer: Renderer;
  rendererAt(place: Place): Renderer;
}

const RESULTS: Partial<Record<NodeStatus, string>> = { succeeded: "success", failed: "failure" };
/** Stage outputs that are being rendered, which may name each other. */
const outputsUnderWay = new Set<unknown>();

const resultOf = ({ node }: Place): string => RESULTS[node.status] ?? node.status;

const conclusionOf = (place: Place): string => (place.node.ignored ? "success" : resultOf(place));

/** The roots whose values depend on how far the run has come. `loops` is how many loops surround the expression. */
export function runRoot(name: string, loops: number, from: Viewpoint): Value | undefined {
  const { place } = from;
  const pass = passesAround(place)[loops - 1];
  const stage = stageOf(place);
  switch (name) {
    case "matrix":
      return matrixOf(place, loops);
    case "strategy":
    case "for":
      return pass ? { iteration: indexOf(pass.node), iterations: pass.node.pass?.of ?? null } : null;
    case "status":
      return pass ? resultOf(pass) : null;
    case "steps":
      return nearest(lineOf(place), "steps", from, () => (stage ? candidates(stage, "steps", from) : []));
    case "stages":
      return nearest(lineOf(place), "stages", from);
    case "needs":
      return nearest(lineOf(place), "stages", from, () => neededBy(place));
    case "step":
      return nodeValue(place, from);
    case "stage":
    case "execution":
      return stage ? nodeValue(stage, from) : null;
    case "pipeline":
      return pipelineValue(from);
    case "switchyard":
      return ownAccess(from);
    case "account":
    case "org":
    case "project":
      return { identifier: ONLY_SCOPE, name: ONLY_SCOPE };
    default:
      return undefined;
  }
}

const passesAround = (place: Place): Place[] =>
  lineOf(place)
    .filter(({ node }) => node.pass)
    .reverse();

function matrixOf(place: Place, loops?: number): JsonObject {
  const layers = passesAround(place)
    .slice(0, loops)
    .map(({ node }) => parseJson(node.pass?.variables ?? "{}"));
  return Object.fromEntries(layers.filter(isJsonObject).flatMap(Object.entries));
}

const partsOnly = (what: string) => (): never => {
  throw new EvaluationError(`${what} has no value as a whole; name one of its fields`);
};

/** The stages or steps in a scope, likeliest first: of a loop around the viewpoint its own pass, of another its last. */
function candidates(scope: Place, level: Level, from: Viewpoint): Place[] {
  const line = new Set(lineOf(from.place).map(({ node }) => node));
  const search = (place: Place): Place[] => {
    const children = childrenOf(place);
    if (place.plan.kind !== "loop") return [place, ...children.flatMap(search)];
    const own = children.find(({ node }) => line.has(node));
    return own ? search(own) : [place, ...children.reverse().flatMap(search)];
  };
  const isInStage = ({ parent }: Place): boolean => parent !== undefined && stageOf(parent) !== undefined;
  return search(scope).filter((place) => place.plan.ids.length > 0 && isInStage(place) === (level === "steps"));
}

/** Finds a stage or step by id, searching each of `scopes` in turn. As a whole it holds the results of `listed`. */
function nearest(scopes: Place[], level: Level, from: Viewpoint, listed?: () => Place[]): Lazy {
  const member = (id: string): Value => {
    for (const scope of scopes) {
      const place = candidates(scope, level, from).find(({ plan }) => plan.ids.includes(id));
      if (place) return nodeValue(place, from);
    }
    return null;
  };
  const whole = (): Json => {
    const places = listed?.() ?? scopes.flatMap((scope) => candidates(scope, level, from));
    const ended = places.filter(({ node }) => hasEnded(node.status)).reverse();
    const results = (place: Place): Json => ({
      outcome: resultOf(place),
      conclusion: conclusionOf(place),
      result: conclusionOf(place),
    });
    return Object.fromEntries(ended.map((place) => [identifierOf(place), results(place)]));
  };
  return new Lazy(member, whole);
}

/** The stages that the nearest one with any waits for. */
function neededBy(place: Place): Place[] {
  const waiting = lineOf(stageOf(place) ?? place).find(({ plan }) => plan.after.length > 0);
  return waiting?.parent
    ? childrenOf(waiting.parent).filter(({ node }) => waiting.plan.after.includes(indexOf(node)))
    : [];
}

function withChildren(place: Place, fields: Record<string, () => Value>, from: Viewpoint): Lazy {
  const self: Lazy = new Lazy(
    (key) => {
      if (key === "steps" || key === "stages")
        return nearest(place.plan.kind === "loop" ? childrenOf(place).reverse() : childrenOf(place), key, from);
      if (key === "spec" || key === "execution") return self;
      return Object.hasOwn(fields, key) ? (fields[key]?.() ?? null) : null;
    },
    partsOnly(`"${place.node.name}"`),
  );
  return self;
}

function nodeValue(place: Place, from: Viewpoint): Lazy {
  const { node } = place;
  const outputs = (): Lazy => outputsOf(place, from);
  const conclusion = (): string => conclusionOf(place);
  const fields: Record<NodeField, () => Value> = {
    outputs,
    output: () => new Lazy(outputs, partsOnly('"output"')),
    status: () => node.status,
    outcome: () => resultOf(place),
    conclusion,
    result: conclusion,
    exitCode: () => node.exitCode ?? null,
    name: () => node.name,
    identifier: () => identifierOf(place),
    matrix: () => matrixOf(place),
  };
  return withChildren(place, fields, from);
}

/** Lets a step read the run that triggered its own, and nothing else. Without such a run there is no token. */
function ownAccess({ view, exposure }: Viewpoint): Lazy {
  const cause = view.event.causes?.at(-1);
  const token = (): Json => (cause ? exposure.note(view.facts.runToken(cause.runId, view.run.id)) : null);
  return new Lazy(
    (key) => (key === "token" ? token() : key === "url" ? (view.apiUrl ?? null) : null),
    partsOnly('"switchyard"'),
  );
}

function pipelineValue(from: Viewpoint): Lazy {
  const { run, event, plan } = from.view;
  const fields: Record<PipelineField, () => Value> = {
    identifier: () => run.pipeline,
    name: () => run.pipeline,
    executionId: () => run.id,
    sequenceId: () => run.number,
    executionUrl: () => runLink(from.view) ?? null,
    startTs: () => run.createdAt,
    triggeredBy: () => ({ name: event.trigger.actor ?? event.source }),
    variables: () => from.renderer.inputs(new Map(plan.inputs.map((input) => [input.name, input]))),
  };
  return withChildren(lineOf(from.place).at(-1) ?? from.place, fields, from);
}

/** The outputs of all the steps in a place, a later step's replacing an earlier one's, under a stage's own `outputs`. */
export function outputReaders(place: Place, from: Omit<Viewpoint, "place" | "renderer">): Map<string, () => Json> {
  const readers = new Map<string, () => Json>();
  for (const inner of placesIn(place)) {
    const { node } = inner;
    if (!node.hasOutputs && !node.hasSecretOutputs) continue;
    const { open, hidden } = from.view.facts.outputs({
      runId: node.keptFrom ?? from.view.run.id,
      stepKey: node.key,
      attempt: node.attempt,
    });
    for (const [name, value] of Object.entries(open)) readers.set(name, () => value);
    for (const [name, value] of Object.entries(hidden)) readers.set(name, () => from.exposure.note(value));
  }
  for (const inner of placesIn(place)) {
    for (const [name, text] of (inner.plan.kind === "group" && inner.plan.outputs) || []) {
      readers.set(name, () => {
        if (outputsUnderWay.has(text)) throw new EvaluationError(`the output "${name}" depends on itself`);
        outputsUnderWay.add(text);
        try {
          return from.rendererAt(inner).text(text);
        } finally {
          outputsUnderWay.delete(text);
        }
      });
    }
  }
  return readers;
}

function outputsOf(place: Place, from: Viewpoint): Lazy {
  const readers = outputReaders(place, from);
  const whole = (): Json => Object.fromEntries([...readers].map(([name, read]) => [name, read()]));
  return new Lazy((name) => readers.get(name)?.() ?? null, whole);
}
