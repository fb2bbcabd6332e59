import { readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";

interface Patch {
  /** In the bundle's text, where it must occur exactly once. The bundler may add digits to a name. */
  find: RegExp;
  put: string;
}

/** What can be taken out of a copy of the bundle, to see the checker fail. */
export const GUARDS = {
  "store-first": {
    find: /await (this\.bus\.events\.add\(envelope\d*\))/g,
    put: "$1.catch(() => {})",
  },
  "event-ids": {
    find: /(deriveId\("event", [\w.]+, )deliveryId\d*/g,
    put: "$1String(Math.random())",
  },
  "attempt-claims": {
    find: /(this\.attempts\.write\(attemptKey\(id\d*\), attempt\d*), \{ ifRevision[^}]*\}/g,
    put: "$1, {}",
  },
  redelivery: {
    find: /(ack_wait: [^\n]*)ACK_WAIT_MS/g,
    put: "$1(24 * 3600 * 1000)",
  },
  "group-turns": {
    find: /(await runInputs\d*\.send\(\{ v: 1, kind: "turn", runId: )(group\d*)\.holder/g,
    put: "for (const member of $2.members) $1member.runId",
  },
} satisfies Record<string, Patch>;
export type GuardName = keyof typeof GUARDS;

/** Changes the bundle in `folder`. It throws if the code has moved on, as the run would otherwise prove nothing. */
export async function removeGuard(folder: string, name: GuardName): Promise<void> {
  const { find, put } = GUARDS[name];
  let places = 0;
  for (const file of (await readdir(folder, { recursive: true })).filter((each) => each.endsWith(".js"))) {
    const source = await readFile(join(folder, file), "utf8");
    const found = [...source.matchAll(find)].length;
    if (found > 0) await writeFile(join(folder, file), source.replaceAll(find, put));
    places += found;
  }
  if (places !== 1) throw new Error(`the patch for "${name}" fits ${places} places, not 1: mend chaos/src/guards.ts`);
}
