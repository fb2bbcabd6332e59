import type { Bus } from "@switchyard/bus";
import type { Settings } from "@switchyard/service";
import { FactLoader } from "./fact-loader.ts";
import type { RunIdentity } from "./machine/advance.ts";
import type { Turn } from "./machine/turn.ts";
import { type RunView, rendererAt } from "./render/world.ts";
import type { Sources } from "./sources.ts";

/** What the handling of one input has loaded. */
export interface Scene {
  view: RunView;
  facts: FactLoader;
  turn: Turn;
}

export interface SceneParts {
  bus: Bus;
  settings: Settings;
  sources: Sources;
  /** Where steps reach the API. */
  apiUrl: string | undefined;
  /** For addresses that a pipeline gives. */
  request: typeof fetch;
}

export async function loadScene(
  run: RunIdentity,
  { bus, settings, sources, apiUrl, request }: SceneParts,
): Promise<Scene> {
  const { limits, publicUrl } = settings;
  const [plan, event] = await Promise.all([sources.plan(run), sources.event(run.eventId, run.origin)]);
  const facts = new FactLoader(bus, request);
  const view: RunView = { run, plan, event, facts, publicUrl, apiUrl };
  return { view, facts, turn: turnOf(view, limits, Date.now()) };
}

export function turnOf(view: RunView, limits: Turn["limits"], now: number): Turn {
  return {
    now,
    limits,
    plan: view.plan,
    group: view.run.group?.name,
    fromForge: view.event.forge !== undefined || view.run.origin !== undefined,
    renderer: (place, afterFailure) => rendererAt(view, place, { afterFailure }),
  };
}
