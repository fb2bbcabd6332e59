import { type Bus, type Decision, repositoryFileOf } from "@switchyard/bus";
import type { Envelope } from "@switchyard/events";
import { isReadAtCommit, whyUnheard } from "@switchyard/repositories";
import type { DecisionView } from "./decisions.ts";
import { outcomeOf } from "./match-outcome.ts";

/** The part of an event's decisions that no stored revision can explain: what was read in its repository. */
export class RepositoryDecisions {
  /** The pipelines and configs that were read or passed over. Each is worth listing. */
  readonly names: Set<string>;
  private readonly matches: Map<string, Decision["matches"][number]>;

  constructor(
    private readonly bus: Bus,
    private readonly envelope: Envelope,
    private readonly decision: Decision,
  ) {
    this.matches = new Map(decision.matches.map((match) => [match.pipeline, match]));
    const started = decision.matches.filter(({ origin }) => origin?.copy ?? origin?.fault);
    this.names = new Set([...started, ...(decision.repository?.verdicts ?? [])].map(({ pipeline }) => pipeline));
  }

  /** "stored" when the stored revision explains it, and `undefined` while the dispatcher has yet to answer. */
  async of(pipeline: string, stored: { owner?: string } | undefined): Promise<DecisionView | "stored" | undefined> {
    const match = this.matches.get(pipeline);
    if (match) return this.names.has(pipeline) ? this.started(match) : "stored";
    const home = repositoryFileOf(stored?.owner)?.repository;
    if (stored && home === undefined) return "stored";
    const read = this.decision.repository;
    if (read && `${pipeline}.`.startsWith(`${read.name}.`))
      return { pipeline, ...this.passedOver(pipeline, read), ...this.details(pipeline) };
    const repository = home === undefined ? undefined : (await this.bus.repositories.get(home)).repository;
    const reason = repository && whyUnheard(repository, this.envelope);
    return reason ? { pipeline, outcome: "skipped", reason, entries: [] } : "stored";
  }

  private async started(match: Decision["matches"][number]): Promise<DecisionView | undefined> {
    const outcome = await outcomeOf(this.bus, this.envelope, match);
    return outcome && { pipeline: match.pipeline, ...outcome, ...this.details(match.pipeline) };
  }

  private details(pipeline: string): Pick<DecisionView, "entries" | "notes"> {
    const { repository: { entries = {} } = {}, notes } = this.decision;
    return { entries: (Object.hasOwn(entries, pipeline) && entries[pipeline]) || [], ...(notes?.length && { notes }) };
  }

  /** Its own verdict, or else that of the nearest config or repository whose names it shares. */
  private passedOver(
    pipeline: string,
    { verdicts, commit, entries = {} }: NonNullable<Decision["repository"]>,
  ): Pick<DecisionView, "outcome" | "reason"> {
    const configOf = (name: string): string => name.slice(0, name.lastIndexOf("."));
    const wasSelected = Object.keys(entries).some((name) => configOf(name) === configOf(pipeline));
    const [nearest] = verdicts
      .filter((verdict) => !wasSelected || verdict.pipeline === pipeline)
      .filter((verdict) => `${pipeline}.`.startsWith(`${verdict.pipeline}.`))
      .sort((one, other) => other.pipeline.length - one.pipeline.length);
    const reason = nearest?.reason ?? `no config that the event selected at ${commit?.slice(0, 7)} has such a pipeline`;
    return { outcome: nearest?.outcome ?? "skipped", reason };
  }
}

/** Why a stored pipeline of a repository is not offered an event. Its stored file stands in for the one at a commit. */
export async function deafnessOf(
  bus: Bus,
  owner: string | undefined,
): Promise<(event: Envelope) => string | undefined> {
  const home = repositoryFileOf(owner)?.repository;
  const repository = home === undefined ? undefined : (await bus.repositories.get(home)).repository;
  return (event) => (repository && !isReadAtCommit(repository, event) ? whyUnheard(repository, event) : undefined);
}
