import type { Repository, RepositoryRead } from "@switchyard/bus";
import type { Envelope } from "@switchyard/events";
import { type Findings, ForgeError } from "@switchyard/forges";
import {
  type CommitDecision,
  decideAtCommit,
  noteTrouble,
  type RepositoryContext,
  syncRepository,
  withReader,
} from "@switchyard/repositories";
import type { ServiceContext } from "@switchyard/service";
import { deriveId } from "@switchyard/values";
import type { Decider } from "./decider.ts";
import type { Lookups } from "./lookups.ts";
import type { MatcherMetrics } from "./metrics.ts";
import type { PipelineView } from "./pipeline-view.ts";

/** One host may use only part of the workers, so that a forge that hangs leaves room for the others. */
const AT_ONCE_FOR_A_HOST = 8;
export const READS_AT_ONCE = 8 * AT_ONCE_FOR_A_HOST;
const BUSY_DELAY_MS = 1000;
const FIRST_RETRY_MS = 500;
const LONGEST_RETRY_MS = 120_000;
/** A forge's replica can lag behind its webhook. */
const TRIES_FOR_A_MISSING_COMMIT = 3;

interface Parts {
  context: RepositoryContext;
  decider: Decider;
  pipelines: PipelineView;
  lookups: Lookups;
  metrics: MatcherMetrics;
  log: ServiceContext<unknown>["log"];
}

/** Decides events by their repository's files, and stores default branches. What must wait is put back for later. */
export class RepositoryReads {
  private readonly underWay = new Map<string, number>();

  constructor(private readonly parts: Parts) {}

  async handle(read: RepositoryRead, stopping: AbortSignal): Promise<void> {
    const { context, decider } = this.parts;
    const { name, eventId } = read;
    const { repository } = await context.bus.repositories.get(name);
    // Two syncs of one repository would only make each other start over.
    const [lane, room] = eventId === undefined ? [`sync ${name}`, 1] : [hostOf(repository), AT_ONCE_FOR_A_HOST];
    const lanes = [...new Set([lane, hostOf(repository)])];
    const count = (each: string): number => this.underWay.get(each) ?? 0;
    if (count(lane) >= room || count(hostOf(repository)) >= AT_ONCE_FOR_A_HOST) {
      return this.putBack(read, Date.now() + BUSY_DELAY_MS * (0.2 + Math.random()));
    }
    for (const each of lanes) this.underWay.set(each, count(each) + 1);
    try {
      if (eventId === undefined) await this.unlessFailed(read, stopping, () => syncRepository(context, name, stopping));
      else if (!repository) await decider.decideAfterLookups(eventId, stopping);
      else await this.decide(read, repository, await decider.undecided(eventId), stopping);
    } finally {
      for (const each of lanes) this.underWay.set(each, count(each) - 1);
    }
  }

  private async decide(
    read: RepositoryRead,
    repository: Repository,
    envelope: Envelope | undefined,
    stopping: AbortSignal,
  ): Promise<void> {
    if (!envelope) return;
    const { context, decider, pipelines, lookups } = this.parts;
    const { name } = repository;
    // The reader finds the changed files, since it can fall back on git.
    const wanted = envelope.lookups?.filter((lookup) => lookup !== "files") ?? [];
    const found: Findings =
      wanted.length > 0 ? await lookups.find({ ...envelope, lookups: wanted }, stopping) : { facts: {}, notes: [] };
    const event = { ...envelope, trigger: { ...envelope.trigger, ...found.facts } };
    const isTaken = (pipeline: string): boolean => pipelines.isTaken(pipeline, name);
    const outcome = await this.unlessFailed(read, stopping, () =>
      withReader(context, repository, stopping, (reader) =>
        decideAtCommit(context, reader, { repository, event, isTaken }),
      ),
    );
    if (outcome === "later") return;
    const own = outcome instanceof ForgeError ? unread(repository, outcome) : outcome;
    if (repository.trouble && own === outcome) await noteTrouble(context.bus, name, undefined);
    const facts = { ...found.facts, ...own.facts };
    // Only an event with lookups is read back with its facts, and a stored pipeline's reason must rest on the same.
    const stored = await pipelines.match(
      envelope.lookups ? { ...event, trigger: { ...event.trigger, ...facts } } : event,
    );
    const matches = [...stored.matches, ...own.matches];
    await decider.carryOut(envelope, { ...stored, matches, facts, notes: found.notes, repository: own.repository });
  }

  /** The error itself when trying again will not help, and "later" when the read has been put back. */
  private async unlessFailed<T>(
    read: RepositoryRead,
    stopping: AbortSignal,
    work: () => Promise<T>,
  ): Promise<T | ForgeError | "later"> {
    const { context, metrics, log } = this.parts;
    const { name, eventId, since, failures } = read;
    try {
      const result = await work();
      metrics.repositoryReads.inc({ result: "read" });
      return result;
    } catch (error) {
      if (!(error instanceof ForgeError) || stopping.aborted) throw error;
      const { status, retryAt = status === 404 && failures + 1 < TRIES_FOR_A_MISSING_COMMIT ? 0 : undefined } =
        error.details;
      const backoff = Math.min(LONGEST_RETRY_MS, FIRST_RETRY_MS * 2 ** failures);
      const nextTry = retryAt === undefined ? Number.POSITIVE_INFINITY : Math.max(retryAt, Date.now() + backoff);
      const isFinal = nextTry > since + context.settings.retryFor;
      await noteTrouble(context.bus, name, error.message);
      metrics.repositoryReads.inc({ result: isFinal ? "failed" : "retried" });
      log.warn(
        { repository: name, eventId, cause: error.message },
        `cannot read a repository${isFinal ? "" : "; trying again"}`,
      );
      if (isFinal) return error;
      await this.putBack({ ...read, failures: failures + 1 }, nextTry);
      return "later";
    }
  }

  private putBack(read: RepositoryRead, at: number): Promise<void> {
    const key = read.eventId ?? deriveId(read.name, String(read.since));
    return this.parts.context.bus.repositories.reads.sendAt(key, read, Math.round(at));
  }
}

const hostOf = (repository: Repository | undefined): string =>
  repository && URL.canParse(repository.cloneUrl) ? new URL(repository.cloneUrl).host : "";

function unread({ name, path }: Repository, { message }: ForgeError): CommitDecision {
  const reason = `the pipelines of ${path} could not be read: ${message}`;
  return { facts: {}, matches: [], repository: { name, verdicts: [{ pipeline: name, outcome: "error", reason }] } };
}
