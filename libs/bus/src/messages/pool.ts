import { z } from "zod";
import type { StepTask } from "./step-task.ts";

export const POOL_NAME = /^[a-z0-9][a-z0-9-]{0,62}$/;
/** The queue of the steps that no pool served when they were sent. No pool can have this name. */
export const NO_POOL = "_none";

/** Executors that share a queue, and can adopt each other's steps. */
export const poolSchema = z.object({
  name: z.string().regex(POOL_NAME),
  /** Each is `os/arch`. None means any. */
  platforms: z.array(z.string()),
  labels: z.array(z.string()),
  /** Takes only steps that ask for a label. */
  onlyLabelled: z.boolean(),
});

export type Pool = z.infer<typeof poolSchema>;
/** `isUp` while one of its executors has been heard from lately. */
export type KnownPool = Pool & { isUp: boolean };

export interface Demands {
  os?: string | undefined;
  arch?: string | undefined;
  labels: string[];
}

export const demandsOf = ({ platform, delegate = [], workspace }: StepTask): Demands => ({
  ...platform,
  labels: [...new Set([...(workspace.demands?.delegate ?? []), ...delegate].map((label) => label.toLowerCase()))],
});

/** A pool's name counts as one of its labels. */
export function serves({ name, platforms, labels, onlyLabelled }: Pool, demands: Demands): boolean {
  const fits = (platform: string): boolean => {
    const [os, arch] = platform.split("/");
    return os === (demands.os ?? os) && arch === (demands.arch ?? arch);
  };
  if (onlyLabelled && demands.labels.length === 0) return false;
  return (
    (platforms.length === 0 || platforms.some(fits)) &&
    demands.labels.every((label) => label === name || labels.includes(label))
  );
}

/** Of those that serve the demands, the best; `spread` picks among equals. */
export function choosePool(pools: KnownPool[], demands: Demands, spread: number): KnownPool | undefined {
  // A step that names no architecture most likely expects the usual one.
  const wanted = `/${demands.arch ?? "amd64"}`;
  const fitOf = ({ platforms }: Pool): number => {
    if (platforms.length === 0) return 1;
    if (!platforms.some((platform) => platform.endsWith(wanted))) return 0;
    return demands.arch ? 2 : 1;
  };
  const rankOf = (pool: KnownPool): number => (pool.isUp ? 3 : 0) + fitOf(pool);
  const serving = pools.filter((pool) => serves(pool, demands));
  const top = Math.max(...serving.map(rankOf));
  const best = serving.filter((pool) => rankOf(pool) === top).sort((one, other) => one.name.localeCompare(other.name));
  return best[spread % best.length];
}

export function describeDemands({ os, arch, labels }: Demands): string {
  const platform = [os, arch].filter(Boolean).join("/");
  const parts = [platform && `the platform ${platform}`, labels.length > 0 && `the delegate ${labels.join(", ")}`];
  return parts.filter(Boolean).join(" with ") || "steps without a delegate";
}
