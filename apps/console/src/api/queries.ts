import type { Page } from "@switchyard/api";
import { keepPreviousData, QueryCache, QueryClient, type UseQueryResult, useQuery } from "@tanstack/react-query";
import { ApiError, type Query, request, withQuery } from "./client.ts";

export const LIVE_MS = 2000;
export const SLOW_MS = 10_000;
const MOST_REQUESTS_FOR_A_PAGE = 10;

export const isRefusal = (error: unknown): boolean =>
  error instanceof ApiError && error.status >= 400 && error.status < 500;

export const newQueryClient = (onUnauthorised: (error: Error) => void): QueryClient =>
  new QueryClient({
    queryCache: new QueryCache({
      onError: (error) => error instanceof ApiError && error.status === 401 && onUnauthorised(error),
    }),
    defaultOptions: {
      // The server is often on this machine, so the browser's idea of being offline says nothing.
      queries: { networkMode: "always", retry: (failures, error) => failures < 1 && !isRefusal(error) },
      mutations: { networkMode: "always" },
    },
  });

/** `every` gives the pause before the next read, or false for none. */
export function useResource<T>(route: string, every: (data: T) => number | false = () => false): UseQueryResult<T> {
  return useQuery({
    queryKey: [route],
    queryFn: ({ signal }) => request<T>(route, { signal }),
    refetchInterval: ({ state: { data } }) => data !== undefined && every(data),
  });
}

/** Reads on past short pages, which a search gives, until it has `wanted` items or has asked often enough. */
async function gather<T>(route: string, query: Query, wanted: number, signal: AbortSignal): Promise<Page<T>> {
  const items: T[] = [];
  let { cursor } = query;
  for (let asked = 1; ; asked++) {
    const limit = Math.min(500, wanted - items.length);
    const page = await request<Page<T>>(withQuery(route, { ...query, cursor, limit }), { signal });
    items.push(...page.items);
    if (!page.next || items.length >= wanted || asked === MOST_REQUESTS_FOR_A_PAGE) return { ...page, items };
    cursor = page.next;
  }
}

/** Only the newest page is read again. */
export function usePage<T>(route: string, query: Query = {}, every: number | false = SLOW_MS): UseQueryResult<Page<T>> {
  return useQuery({
    queryKey: [route, query],
    queryFn: ({ signal }) => gather<T>(route, query, Number(query.limit ?? 50), signal),
    refetchInterval: !query.cursor && every,
    placeholderData: keepPreviousData,
  });
}

/** A list of named things, whole up to 5,000, by name. */
export function useNamed<T extends { name: string }>(
  route: string,
  every: number | false = false,
): UseQueryResult<T[]> {
  return useQuery({
    queryKey: [route, "all"],
    async queryFn({ signal }): Promise<T[]> {
      const { items } = await gather<T>(route, {}, Number.POSITIVE_INFINITY, signal);
      return items.sort((one, other) => one.name.localeCompare(other.name));
    },
    refetchInterval: every,
  });
}
