import { type Bus, type Group, hasEnded, type Refusal, type Run, type StormCheck } from "@switchyard/bus";
import { deriveId } from "@switchyard/values";
import { Lines } from "../lines.ts";
import type { CatchUp } from "./checks.ts";

const MOST_MEMBERS = 1000;

type Member = Group["members"][number];
type Entrant = Pick<Run, "id" | "group" | "namespace" | "origin">;

/** As in GitHub Actions, a group's name ignores case, and pipelines that give the same name share the group, within a namespace or a repository. */
const keyOf = ({ group, namespace = "", origin }: Entrant): string =>
  deriveId("group", origin ? `repository ${origin.repo}` : namespace, group?.name.toLowerCase() ?? "");

/** Concurrency groups: one run at a time, in the order that their events arrived. */
export class Groups {
  private readonly lines = new Lines();

  constructor(private readonly bus: Bus) {}

  /** Why the group takes no such run now. With `mayJoin`, a run that it does take is a member from then on. */
  async whyNot(run: Entrant, needsEmpty: boolean, mayJoin: boolean): Promise<Omit<Refusal, "v"> | undefined> {
    let others: Member[] = [];
    await this.update(keyOf(run), async (group) => {
      const isMember = group?.members.some(({ runId }) => runId === run.id);
      others = isMember ? [] : (group?.members ?? []);
      // A run that has just ended may not have left yet.
      if (needsEmpty && others.length === 1 && (await this.isOver(others[0]?.runId))) others = [];
      return mayJoin && others.length === 0 ? withMember(group, run) : undefined;
    });
    const name = `the concurrency group "${run.group?.name}"`;
    if (needsEmpty && others[0]) return { outcome: "skipped", reason: `${name} is busy with run ${others[0].runId}` };
    const isFull = others.length >= MOST_MEMBERS && !run.group?.replaces;
    return isFull ? { outcome: "limited", reason: `${name} holds its limit of ${MOST_MEMBERS} runs` } : undefined;
  }

  async enter(run: Run): Promise<void> {
    await this.update(keyOf(run), (group) => withMember(group, run));
    await this.requestCheck(keyOf(run));
  }

  async leave(run: Run): Promise<void> {
    const group = await this.update(keyOf(run), (old) => old && without(old, run.id));
    if (group?.members.length) await this.requestCheck(keyOf(run));
  }

  /** Cancels the runs that were replaced, and lets the next one begin if the group is free. */
  async check({ key }: StormCheck, catchUp: CatchUp): Promise<void> {
    const { storms, runInputs } = this.bus;
    const { holder: busyWith, members: [first] = [] } = (await storms.groups.latest(key))?.value ?? {};
    if (!busyWith) await catchUp(first && (await this.bus.runs.get(first.runId))?.value.pipeline);
    const group = await this.update(key, async (old) => {
      let next = old;
      while (next) {
        const holder = next.holder ?? splitReplaced(next.members).kept[0]?.runId;
        if (holder === undefined || !(await this.isOver(holder)))
          return holder === old?.holder && next === old ? undefined : { ...next, holder };
        next = without(next, holder);
      }
      return undefined;
    });
    const { replaced, kept } = splitReplaced(group?.members ?? []);
    const by = `run ${kept[0]?.runId}, which replaces it in its concurrency group`;
    for (const { runId } of replaced) await runInputs.send({ v: 1, kind: "cancel", runId, by });
    if (group?.holder && !replaced.some(({ runId }) => runId === group.holder)) {
      await runInputs.send({ v: 1, kind: "turn", runId: group.holder });
    }
  }

  /** A member that has neither a record nor a refusal is still being created. */
  private async isOver(runId: string | undefined): Promise<boolean> {
    if (runId === undefined) return true;
    const run = await this.bus.runs.get(runId);
    return run ? hasEnded(run.value.status) : (await this.bus.runs.refusal(runId)) !== undefined;
  }

  private update(
    key: string,
    change: (old: Group | undefined) => Promise<Group | undefined> | Group | undefined,
  ): Promise<Group | undefined> {
    return this.lines.run(key, () => this.bus.storms.groups.update(key, change));
  }

  private requestCheck(key: string): Promise<void> {
    return this.bus.storms.checks.sendNow(key, { v: 1, kind: "group", key, at: Date.now() });
  }
}

function withMember(old: Group | undefined, { id, group }: Entrant): Group | undefined {
  if (!group || old?.members.some(({ runId }) => runId === id)) return undefined;
  const members = [...(old?.members ?? []), { runId: id, order: group.order, replaces: group.replaces }];
  return { ...old, v: 1, members: members.sort((one, other) => one.order - other.order) };
}

function without({ holder, members }: Group, id: string): Group {
  return { v: 1, holder: holder === id ? undefined : holder, members: members.filter(({ runId }) => runId !== id) };
}

/** The newest run that replaces others does so to all whose events came before its own. */
function splitReplaced(members: Member[]): { replaced: Member[]; kept: Member[] } {
  const first = Math.max(
    0,
    members.findLastIndex(({ replaces }) => replaces),
  );
  return { replaced: members.slice(0, first), kept: members.slice(first) };
}
