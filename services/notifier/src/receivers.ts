import { type Bus, hasEnded, KeyringError, type Report, type Run, type RunStatus } from "@switchyard/bus";
import { type Envelope, OWN_COMMENT_MARK } from "@switchyard/events";
import { ForgeError, type RepoApi, repoApiFor } from "@switchyard/forges";
import { AddressGuard, runUrl } from "@switchyard/service";
import type { NotifierConfig } from "./config.ts";
import { messageAbout, oneLine, PHRASES } from "./message.ts";
import { SendError } from "./send-error.ts";

const EVENTS_WITH_A_STATUS = ["push", "pull_request", "merge_group"];

/** One receiver of one run's reports. */
export interface Receiver {
  /** Names the server behind it, so that a dead one can be kept from taking every worker. */
  lane: string;
  /** Reports to the same place go one at a time, and a later run's outrank an earlier one's. */
  place: string[];
  /** What there is to tell. The same thing is not told twice in a row. */
  news(run: Run): RunStatus;
  /** Throws `SendError`. */
  tell(run: Run, signal: AbortSignal): Promise<void>;
}

export class Receivers {
  private readonly guard: AddressGuard;

  constructor(
    private readonly bus: Bus,
    private readonly config: NotifierConfig,
    private readonly publicUrl: string | undefined,
  ) {
    this.guard = new AddressGuard("notifications.allowedHosts", config.notifications.allowedHosts);
  }

  channelsFor(pipeline: string, status: RunStatus): Report["target"][] {
    return Object.entries(this.config.channels)
      .filter(([, channel]) => channel.wants(pipeline, status))
      .map(([name]) => ({ kind: "channel", name }));
  }

  /** Who is to hear that a run reached this status. */
  async targetsOf(run: Run, status: RunStatus): Promise<Report["target"][]> {
    const { notifications } = this.config;
    const targets = this.channelsFor(run.pipeline, status);
    const hasStatus = notifications.statuses && EVENTS_WITH_A_STATUS.includes(run.eventType);
    const hasReply = notifications.replies && run.eventType === "comment_mention" && hasEnded(status);
    const { forge, connector, trigger } = ((hasStatus || hasReply) && (await this.bus.events.get(run.eventId))) || {};
    if (!forge || !connector) return targets;
    if (hasStatus && trigger?.commitSha) targets.push({ kind: "status" });
    if (hasReply && (trigger?.pullReq ?? trigger?.issue)) targets.push({ kind: "reply" });
    return targets;
  }

  /** Throws `SendError` when the receiver is gone. */
  async of({ target, status }: Report, run: Run): Promise<Receiver> {
    const event = await this.bus.events.get(run.eventId);
    if (target.kind === "channel") return this.channel(target.name, run.id, status, event);
    if (!event) throw new SendError("the run's event has expired");
    return target.kind === "status" ? this.commitStatus(run, event) : this.reply(run, event);
  }

  private channel(name: string, runId: string, status: RunStatus, event: Envelope | undefined): Receiver {
    const channel = Object.hasOwn(this.config.channels, name) ? this.config.channels[name] : undefined;
    if (!channel) throw new SendError(`there is no channel "${name}" any more`);
    return {
      lane: `channel ${name}`,
      place: ["channel", name, runId, status],
      news: () => status,
      tell: (run, signal) => {
        const then = { ...run, status, reason: run.status === status ? run.reason : undefined };
        return channel.send(messageAbout(then, event?.trigger ?? {}, this.publicUrl), { signal, guard: this.guard });
      },
    };
  }

  private commitStatus({ pipeline, eventType }: Run, event: Envelope): Receiver {
    // A push and its pull request can share a commit, and neither result may hide the other.
    const name = `switchyard/${pipeline}/${eventType}`;
    const sha = String(event.trigger.commitSha);
    return {
      lane: `connector ${event.connector}`,
      place: ["status", event.source, String(event.trigger.repo), sha, name],
      news: ({ status }) => status,
      tell: ({ id, number, status, reason }, signal) => {
        const description = oneLine(`Run #${number} ${PHRASES[status]}${reason ? `: ${reason}` : ""}`);
        const state = { name, state: status, description, url: runUrl(this.publicUrl, id) };
        return this.throughForge(event, signal, async (api) => api.setStatus?.(sha, state));
      },
    };
  }

  private reply({ id }: Run, event: Envelope): Receiver {
    return {
      lane: `connector ${event.connector}`,
      place: ["reply", id],
      news: ({ status }) => status,
      tell: ({ pipeline, number, status }, signal) => {
        // No event text and no "@": a reply must never ping anyone or start a run.
        const url = runUrl(this.publicUrl, id);
        const link = url ? `[run ${number}](${url})` : `run ${number} (\`${id}\`)`;
        const markdown = `\`${pipeline}\` ${PHRASES[status]}: ${link}\n\n${OWN_COMMENT_MARK}`;
        return this.throughForge(event, signal, (api) => api.comment(markdown));
      },
    };
  }

  private async throughForge(
    event: Envelope,
    signal: AbortSignal,
    call: (api: RepoApi) => Promise<void>,
  ): Promise<void> {
    try {
      const connector = await this.bus.connectors.reveal(event.connector ?? "");
      if (!connector) throw new SendError(`there is no connector "${event.connector}"`);
      await call(repoApiFor(event, { ...connector.open, ...connector.hidden }, signal));
    } catch (error) {
      if (error instanceof KeyringError) throw new SendError(error.message, Date.now());
      throw error instanceof ForgeError ? new SendError(error.message, error.details.retryAt) : error;
    }
  }
}
