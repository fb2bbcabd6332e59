import { onBus } from "../jetstream/errors.ts";
import type { Link } from "../jetstream/link.ts";
import { backup, restore } from "./backup.ts";
import { type Survey, survey } from "./survey.ts";

/** What looks at, copies or replaces the bus as a whole. It makes no stream and changes no setting. */
export interface Upkeep {
  survey(): Promise<Survey>;
  backup(): AsyncIterable<Uint8Array>;
  restore(path: string, replicas: number): Promise<void>;
}

export const upkeepOf = (link: Link): Upkeep => ({
  survey: () => onBus(() => survey(link)),
  backup: () => backup(link),
  restore: (path, replicas) => restore(link, path, replicas),
});
