import { stat } from "node:fs/promises";
import { dirname, relative, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type DocumentContext, type DocumentKind, saveDocument, storeOf } from "@switchyard/api";
import { catalogueWith, eventTypesSchema } from "@switchyard/events";
import { defineService, HttpProblem, type Service } from "@switchyard/service";
import { messageOf } from "@switchyard/values";
import {
  type FileDraft,
  placed,
  readDrafts,
  readingOf,
  refusalProblems,
  withoutRepeats,
  yamlFiles,
} from "../files/drafts.ts";
import { complain, type FileProblem, hasError, printProblems, remark } from "../output/print.ts";

// Polled, as file events are lost in containers, on network mounts and when a ConfigMap swaps its links.
const POLL_MS = 500;
const OWNER = "folder:";
const KINDS: DocumentKind[] = ["pipeline", "template"];

/** Keeps the stores equal to a folder of YAML files. A file with an error leaves what it stored before. */
export const pipelineFolder = (folder: string): Service =>
  defineService({
    name: "pipeline-folder",
    configShape: { eventTypes: eventTypesSchema },
    async start({ bus, settings, config }) {
      const context = { bus, settings, catalogue: catalogueWith(config.eventTypes) };
      let stored = await fingerprint(folder);
      await store(folder, context);
      const stopping = new AbortController();
      let lastSeen = stored;
      let lastComplaint = "";
      async function poll(): Promise<void> {
        const [before, now] = [lastSeen, await fingerprint(folder)];
        lastSeen = now;
        // An editor that is half way through saving has not deleted anything.
        if (now === stored || now !== before) return;
        await store(folder, context);
        [stored, lastComplaint] = [now, ""];
      }
      const polling = (async (): Promise<void> => {
        while (await sleep(POLL_MS, true, { signal: stopping.signal }).catch(() => false)) {
          await poll().catch((error) => {
            if (messageOf(error) !== lastComplaint) complain(`cannot reload ${folder}: ${messageOf(error)}`);
            lastComplaint = messageOf(error);
          });
        }
      })();
      return {
        stop(): Promise<void> {
          stopping.abort();
          return polling;
        },
      };
    },
  });

async function fingerprint(folder: string): Promise<string> {
  await stat(folder); // A folder that is away is not an empty one.
  const describe = async (file: string): Promise<string> => {
    const found = await stat(file).catch(() => undefined);
    return [file, found?.ino, found?.size, found?.ctimeMs].join();
  };
  return (await Promise.all((await yamlFiles(folder)).map(describe))).join("\n");
}

async function store(folder: string, context: DocumentContext): Promise<void> {
  const ownerOf = (file: string): string => OWNER + resolve(file);
  const read = await readDrafts([folder]);
  const { drafts, problems: repeats } = withoutRepeats(read.drafts);
  const problems = [...read.problems, ...repeats];
  for (const draft of drafts) problems.push(...(await storeDraft(draft, ownerOf(draft.file), context)));
  printProblems(problems);

  const broken = new Set(
    problems.filter((problem) => hasError([problem])).flatMap(({ file }) => [file, dirname(file)].map(ownerOf)),
  );
  const present = new Set(drafts.map(({ kind, name }) => `${kind} ${name}`));
  const isOurs = (owner = ""): boolean =>
    owner.startsWith(OWNER) && !/^\.\.\//.test(relative(folder, owner.slice(OWNER.length)));
  for (const kind of KINDS) {
    const documents = storeOf(context.bus, kind);
    for (const name of await documents.namesEverUsed()) {
      const owner = present.has(`${kind} ${name}`) ? undefined : (await documents.get(name))?.owner;
      if (!owner || !isOurs(owner) || broken.has(owner)) continue;
      await context.bus.audit.record({ actor: owner, action: `${kind}.delete`, target: name });
      await documents.delete(name);
      remark(`${kind} ${name} deleted, as it is no longer in ${folder}`);
    }
  }
}

async function storeDraft(draft: FileDraft, owner: string, context: DocumentContext): Promise<FileProblem[]> {
  try {
    const { created, changed, warnings } = await saveDocument(context, { ...draft, ...readingOf(draft), owner });
    if (changed) await context.bus.audit.record({ actor: owner, action: `${draft.kind}.put`, target: draft.name });
    if (changed) remark(`${draft.kind} ${draft.name} ${created ? "created" : "updated"} from ${draft.file}`);
    return changed ? placed(draft, warnings) : [];
  } catch (error) {
    if (!(error instanceof HttpProblem)) throw error;
    return refusalProblems(draft, error.message, Object(error.members).problems);
  }
}
