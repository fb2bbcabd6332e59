import type { StreamInfo } from "@nats-io/jetstream";
import type { Link } from "../jetstream/link.ts";

const OURS = /^(?:KV_|OBJ_)?switchyard-/;

export const isOurStream = (name: string): boolean => OURS.test(name);

/** A stream's name without what all of ours share. */
export const shortName = (name: string): string => name.replace(OURS, "");

/** A NATS account may hold other applications' streams too. */
export async function ourStreams({ manager }: Link): Promise<StreamInfo[]> {
  const found: StreamInfo[] = [];
  for await (const stream of manager.streams.list()) if (isOurStream(stream.config.name)) found.push(stream);
  return found;
}
