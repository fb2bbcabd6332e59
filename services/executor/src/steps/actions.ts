import type { Bus, StepAction, StepTask } from "@switchyard/bus";
import { type Backend, type Ending, type Step, type StepControl, StepFailure } from "../backends/backend.ts";
import { restoreCache, saveCache } from "../cache/cache-steps.ts";
import type { CacheSettings } from "../config.ts";
import type { ExecutorMetrics } from "../metrics.ts";
import { cloneSecrets, cloneStep } from "./clone.ts";

const COMMAND_NOT_FOUND = 127;
const AGENT_SPENT = 3;

export interface ActionContext {
  task: StepTask;
  control: StepControl;
  /** The end of the log so far, masked. */
  printedLast(): string;
  backend: Backend;
  bus: Bus;
  cacheSettings: CacheSettings;
  metrics: ExecutorMetrics;
}

type Kind = StepAction["kind"];
type Actions = { [K in Kind]: Extract<StepAction, { kind: K }> };

const ACTIONS: { [K in Kind]: (action: Actions[K], context: ActionContext) => Promise<Ending> } = {
  run: ({ script }, context) => run({ ...context.task, script }, context),
  background: ({ script, hostname, ports }, context) =>
    run({ ...context.task, script, background: { hostname, ports } }, context),
  async "mcp-server"(_action, context) {
    const { serveMcp } = await import("./mcp-server.ts");
    const step: Step = { ...context.task, background: { hostname: "mcp-server", ports: [] }, stdio: true };
    return serveMcp(step, context, (each) => run(each, context));
  },
  async clone({ clone }, context) {
    const ending = await run(cloneStep(context.task, clone), context);
    if (ending.outcome !== "failed") return ending;
    const complaint = /^(?:fatal|error): (.{1,300})/m.exec(context.printedLast())?.[1];
    return { ...ending, reason: `the clone failed: ${complaint ?? ending.reason}` };
  },
  "cache-restore": ({ cache }, context) => restoreCache(cache, context),
  "cache-save": ({ cache }, context) => saveCache(cache, context),
};

export function perform<K extends Kind>(action: Actions[K] & { kind: K }, context: ActionContext): Promise<Ending> {
  return ACTIONS[action.kind](action, context);
}

/** Every value that the task's log must hide. */
export function secretsOf({ masks, container, action }: StepTask): string[] {
  return [...masks, container.registry?.password ?? "", ...(action.kind === "clone" ? cloneSecrets(action.clone) : [])];
}

async function run(step: Step, { backend, control, printedLast }: ActionContext): Promise<Ending> {
  const unfit = step.env.find(({ name, value }) => value.includes("\0") || !/^[^=\0]+$/.test(name));
  if (unfit) {
    const problem = unfit.value.includes("\0") ? "holds a NUL character" : "has no valid name";
    throw new StepFailure(`the variable ${JSON.stringify(unfit.name)} ${problem}, so no process can be given it`);
  }
  const ending = await backend.run(step, control);
  // The wrapper's words, in a container that lacks the script's interpreter.
  const lacking = ending.exitCode === COMMAND_NOT_FOUND && /^the image has no \w+$/.exec(printedLast().trim());
  if (lacking) return { ...ending, reason: `${lacking[0]} to run the script` };
  // The default agent's last words say which of its bounds it reached.
  const spent = ending.exitCode === AGENT_SPENT && /^\[agent\] (stopped at max_\w+: \d+)$/m.exec(printedLast());
  return spent ? { ...ending, reason: `the agent ${spent[1]}` } : ending;
}
