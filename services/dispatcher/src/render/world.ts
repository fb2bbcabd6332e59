import type { Credential, Run } from "@switchyard/bus";
import type { Envelope } from "@switchyard/events";
import { EvaluationError } from "@switchyard/expression";
import { Exposure, type Plan, Renderer } from "@switchyard/pipeline";
import { matchesPatterns } from "@switchyard/triggers";
import type { Place } from "../machine/place.ts";
import { builtInVariables } from "./built-ins.ts";
import type { CredentialKind, Facts } from "./facts.ts";
import { runRoot } from "./run-roots.ts";

/** A run as its expressions see it. */
export interface RunView {
  run: Pick<Run, "id" | "pipeline" | "number" | "createdAt" | "namespace" | "origin" | "group">;
  plan: Plan;
  event: Envelope;
  facts: Facts;
  publicUrl: string | undefined;
  apiUrl?: string;
  /** Told of each credential that is given out. */
  onUse?(kind: CredentialKind, name: string): void;
}

export interface Usage {
  /** The image that will see the values. `"none"` when they never reach a step's own code. */
  image?: { name: string | undefined } | "none";
  exposure?: Exposure;
  afterFailure?: boolean;
}

export function rendererAt(view: RunView, place: Place, usage: Usage = {}): Renderer {
  const { exposure = new Exposure(), afterFailure = false } = usage;
  const calls: Record<string, boolean> = {
    always: true,
    failure: afterFailure,
    success: !afterFailure,
    cancelled: false,
  };
  const renderer: Renderer = new Renderer({
    plan: view.plan,
    event: view.event,
    exposure,
    secret: (name) => credentialFor(view, "secret", name, usage).hidden.value ?? "",
    connector: (name) => credentialFor(view, "connector", name, usage),
    root: (name, loops) =>
      runRoot(name, loops, {
        view,
        place,
        exposure,
        renderer,
        rendererAt: (other) => rendererAt(view, other, { ...usage, exposure }),
      }),
    builtIn: (name) => new Map(Object.entries(builtInVariables(view, place))).get(name),
    call: (name) => calls[name],
  });
  return renderer;
}

export function credentialFor(
  { facts, run, event, onUse }: RunView,
  kind: CredentialKind,
  name: string,
  { image }: Usage,
): Credential {
  const credential = facts.credential(kind, name);
  if (!credential)
    throw new EvaluationError(`the ${kind} "${name}" is not stored; add it with: switchyard ${kind}s set ${name}`);
  const { pipelines, events, images, namespaces = [], repos = [] } = credential.only;
  const refuse = (what: string): never => {
    throw new EvaluationError(`the ${kind} "${name}" is not allowed for ${what}`);
  };
  if (run.namespace && !matchesPatterns(namespaces, run.namespace))
    refuse(`the namespace "${run.namespace}"; store it with --only-namespace ${run.namespace}`);
  if (run.origin && !matchesPatterns(repos, run.origin.repo))
    refuse(`the repository "${run.origin.repo}"; store it with --only-repo ${run.origin.repo}`);
  if (pipelines && !matchesPatterns(pipelines, run.pipeline)) refuse(`the pipeline "${run.pipeline}"`);
  if (events && !matchesPatterns(events, event.type)) refuse(`the event ${event.type}`);
  if (images && image !== "none") {
    const full = image?.name ?? refuse("a use outside a step's own image");
    const withoutTag = full.replace(/@.*$/, "").replace(/:[^/]*$/, "");
    // A pattern that names tags or excludes some must see the tag.
    const mayDropTag = images.every((pattern) => !pattern.startsWith("!"));
    if (!matchesPatterns(images, full) && !(mayDropTag && matchesPatterns(images, withoutTag)))
      refuse(`the image "${full}"`);
  }
  onUse?.(kind, name);
  return credential;
}
