import type { Bus, Follower, Origin, Repository } from "@switchyard/bus";
import type { Envelope } from "@switchyard/events";
import { originOf, whyUnheard } from "@switchyard/repositories";
import { addresseeOf, type Match, MatchIndex, type Trigger } from "@switchyard/triggers";

interface Home {
  repository: string;
  file: string;
}

/** The enabled repositories and their stored pipelines, apart so that one's push is tested against no other's. */
export class RepositoryView {
  private readonly byName = new Map<string, Repository>();
  private readonly byPath = new Map<string, Repository>();
  /** Those that may hear other repositories. */
  private readonly listeners = new Map<string, Repository>();
  private readonly homes = new Map<string, Home>();
  private readonly ofAll = new MatchIndex();
  private readonly ofEach = new Map<string, MatchIndex>();
  readonly follower: Follower;

  constructor(bus: Bus) {
    this.follower = bus.repositories.follow((name, repository) => {
      this.byPath.delete(this.byName.get(name)?.path.toLowerCase() ?? "");
      this.byName.delete(name);
      this.listeners.delete(name);
      if (!repository) return;
      this.byName.set(name, repository);
      this.byPath.set(repository.path.toLowerCase(), repository);
      if (repository.hears.length > 0) this.listeners.set(name, repository);
    });
  }

  get size(): number {
    return this.ofAll.size;
  }

  /** The enabled repository that an event names. */
  namedBy({ trigger: { repo } }: Envelope): Repository | undefined {
    return typeof repo === "string" ? this.byPath.get(repo.toLowerCase()) : undefined;
  }

  ownerOf(pipeline: string): string | undefined {
    return this.homes.get(pipeline)?.repository;
  }

  set(pipeline: string, home: Home, triggers: readonly Trigger[]): void {
    const own = this.ofEach.get(home.repository) ?? new MatchIndex();
    this.ofEach.set(home.repository, own);
    this.homes.set(pipeline, home);
    for (const index of [own, this.ofAll]) index.set(pipeline, triggers);
  }

  delete(pipeline: string): void {
    this.ofEach.get(this.ownerOf(pipeline) ?? "")?.delete(pipeline);
    this.ofAll.delete(pipeline);
    this.homes.delete(pipeline);
  }

  match(event: Envelope): (Match & { origin: Origin })[] {
    if (this.ofAll.size === 0) return [];
    return this.candidates(event).flatMap((match) => {
      const home = this.homes.get(match.pipeline);
      const repository = home && this.byName.get(home.repository);
      if (!repository || whyUnheard(repository, event) !== undefined) return [];
      return { ...match, origin: originOf(repository, home.file, repository.synced?.commit) };
    });
  }

  private candidates(event: Envelope): Match[] {
    const namesWholePath = String(event.trigger.repo ?? "").includes("/");
    if (!namesWholePath || addresseeOf(event) !== undefined) return this.ofAll.match(event);
    const names = new Set([this.namedBy(event)?.name ?? "", ...this.listeners.keys()]);
    return [...names].flatMap((name) => this.ofEach.get(name)?.match(event) ?? []);
  }
}
