import type { ClusterInfo } from "@nats-io/jetstream";
import { nanos } from "@nats-io/transport-node";

/** A leader hears from its replicas every second, and they elect no other until 4 s after they last heard from it. */
const LEASE = nanos(3000);

/**
 * Whether a stream's info comes from a node that is surely still its leader. One that has lost the others answers too,
 * from its own copy: first as the leader that it was, then as a replica that knows none.
 */
export function isFromLeader({ leader, replicas = [] }: ClusterInfo = {}): boolean {
  if (replicas.length === 0) return true;
  // The node that answers lists the others.
  if (!leader || replicas.some(({ name }) => name === leader)) return false;
  const inTouch = replicas.filter(({ active, current }) => (active > 0 ? active < LEASE : current));
  return 2 * (inTouch.length + 1) > replicas.length + 1;
}
