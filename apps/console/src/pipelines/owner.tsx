import type { ReactNode } from "react";
import { Notice } from "../ui/states.tsx";

interface Owned {
  owner?: string;
}

/** What keeps a pipeline up to date, by the first word of its `owner`. */
const KEEPERS: Record<string, { what: string; isMirror: boolean }> = {
  kubernetes: { what: "the Kubernetes resource", isMirror: true },
  repository: { what: "the repository's file", isMirror: true },
  folder: { what: "the file", isMirror: false },
};

const keeperOf = (owner = ""): (typeof KEEPERS)[string] | undefined => KEEPERS[owner.split(":")[0] ?? ""];

/** The server refuses to change it. */
export const isMirrored = ({ owner }: Owned): boolean => keeperOf(owner)?.isMirror ?? false;

export function OwnerNotice({ owner }: Owned): ReactNode {
  const keeper = keeperOf(owner);
  if (!owner || !keeper) return null;
  return (
    <Notice>
      It follows {keeper.what} <code>{owner.slice(owner.indexOf(":") + 1)}</code>
      {keeper.isMirror
        ? ". Try a change here, and make it there."
        : ", which replaces what you save here when its folder is next loaded."}
    </Notice>
  );
}
