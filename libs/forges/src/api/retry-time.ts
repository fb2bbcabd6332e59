const UNSTATED_THROTTLE_MS = 60_000;

/** When a reply says that the caller may come back, in epoch milliseconds, or `undefined` when it is no throttle. */
export function throttledUntil(
  status: number,
  header: (name: string) => string | null | undefined,
): number | undefined {
  const now = Date.now();
  const after = header("retry-after");
  const isSpent = header("x-ratelimit-remaining") === "0";
  // GitHub throttles with 403 as well.
  if (status !== 429 && !(status === 403 && (after || isSpent)) && !(status === 503 && after)) return undefined;
  const stated = [
    after ? now + Number(after) * 1000 : Number.NaN,
    Date.parse(after ?? ""),
    Number(header("x-ratelimit-reset") ?? header("ratelimit-reset") ?? Number.NaN) * 1000,
  ];
  return stated.find(Number.isFinite) ?? now + UNSTATED_THROTTLE_MS;
}
