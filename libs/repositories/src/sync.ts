import { type Bus, type Repository, repositoryFileOf, repositoryOwner } from "@switchyard/bus";
import { unlessStatus } from "@switchyard/forges";
import { discover } from "./discover.ts";
import { loadPipelines } from "./pipelines.ts";
import type { Reader } from "./reader.ts";
import { type Context, withReader } from "./session.ts";
import { monorepoOf } from "./settings.ts";

const MOST_PROBLEMS_KEPT = 100;

type Synced = NonNullable<Repository["synced"]>;

/**
 * Stores the pipelines of the default branch as it is now. The branch is read after the record and saved only if the
 * record has not changed since, so no late push or slow replica can bring old files back. Throws `ForgeError`.
 */
export async function syncRepository(
  context: Context,
  name: string,
  stopping: AbortSignal,
): Promise<Repository | undefined> {
  const { bus } = context;
  for (;;) {
    const { repository, revision } = await bus.repositories.get(name);
    const next =
      repository && (await withReader(context, repository, stopping, (reader) => read(context, reader, repository)));
    if (next && !(await bus.repositories.save(name, next, revision))) continue;
    await mirror(bus, name);
    return next;
  }
}

async function read(context: Context, reader: Reader, repository: Repository): Promise<Repository> {
  const defaultBranch = (await reader.defaultBranch()) ?? repository.defaultBranch;
  const commit = await unlessStatus(404, undefined, reader.resolve({ kind: "branch", name: defaultBranch }));
  const found =
    commit === undefined ? { pipelines: [], problems: [] } : await contentsAt(context, reader, repository, commit);
  const synced = { commit, at: new Date().toISOString(), ...found };
  return { ...repository, defaultBranch, synced, trouble: undefined };
}

async function contentsAt(
  context: Context,
  reader: Reader,
  repository: Repository,
  commit: string,
): Promise<Pick<Synced, "pipelines" | "problems">> {
  const { bus, settings } = context;
  const before = repository.synced?.pipelines ?? [];
  const configs = await discover(reader, commit, monorepoOf(repository, settings));
  if (!Array.isArray(configs)) return { pipelines: before, problems: [configs.message] };
  const isTaken = async (name: string): Promise<boolean> => {
    const stored = await bus.pipelines.get(name);
    return stored !== undefined && repositoryFileOf(stored.owner)?.repository !== repository.name;
  };
  const found = await loadPipelines(context, reader, { repository, commit, configs, isTaken });
  const pipelines = new Map<string, Synced["pipelines"][number]>();
  // A broken file never replaces a good one, so its schedules go on.
  const broken = new Set(found.flatMap(({ file, fault }) => (fault ? file : [])));
  for (const entry of before) if (broken.has(entry.file)) pipelines.set(entry.name, entry);
  for (const { name, file, content } of found) {
    if (content) pipelines.set(name, { name, file, copy: await bus.repositories.keepCopy(content) });
  }
  const problems = found.flatMap(({ fault }) => fault ?? []);
  return { pipelines: [...pipelines.values()], problems: problems.slice(0, MOST_PROBLEMS_KEPT) };
}

/** Brings the pipeline store in line with the record, and starts over whenever that changes meanwhile. */
export async function mirror(bus: Bus, name: string): Promise<void> {
  const { pipelines, repositories, audit } = bus;
  const actor = `repository:${name}`;
  for (let mirrored = -1; ; ) {
    const { repository, revision } = await repositories.get(name);
    if (revision === mirrored) return;
    mirrored = revision;
    const wanted = new Map(repository?.synced?.pipelines.map((entry) => [entry.name, entry]));
    const known = (await pipelines.namesEverUsed()).filter((each) => each.startsWith(`${name}.`));
    for (const target of new Set([...wanted.keys(), ...known])) {
      const [entry, stored] = [wanted.get(target), await pipelines.get(target)];
      if (stored ? repositoryFileOf(stored.owner)?.repository !== name : !entry) continue;
      // The copy of a file that has been broken for long may have expired, and then the stored one stays.
      const content = entry && (await repositories.copy(entry.copy));
      if ((await repositories.get(name)).revision !== revision) break;
      const owner = entry && repositoryOwner(name, entry.file);
      const changed = entry
        ? content && (await pipelines.put(target, { ...content, owner }, { by: actor })).changed
        : await pipelines.delete(target, actor);
      if (changed) await audit.record({ actor, action: `pipeline.${entry ? "put" : "delete"}`, target });
    }
  }
}

/** Keeps the cause of the first in a row of failed reads where `switchyard repos` shows it, or clears it. */
export async function noteTrouble({ repositories }: Bus, name: string, trouble: string | undefined): Promise<void> {
  const { repository, revision } = await repositories.get(name);
  if (repository && !repository.trouble !== !trouble)
    await repositories.save(name, { ...repository, trouble }, revision);
}
