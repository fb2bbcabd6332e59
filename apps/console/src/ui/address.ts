import { useLocation, useSearchParams } from "wouter";
import { type Query, withQuery } from "../api/client.ts";

interface Address {
  /** The page's query. What a page shows follows from it, so that every view has a link. */
  params: Record<string, string | undefined>;
  /** A link to this page with these changes, back at the start of its list unless they give a cursor. */
  linkWith(changes: Query): string;
  change(changes: Query): void;
}

export function useAddress(): Address {
  const [location, navigate] = useLocation();
  const params = Object.fromEntries(useSearchParams()[0]);
  const linkWith = (changes: Query): string => withQuery(location, { ...params, cursor: undefined, ...changes });
  return { params, linkWith, change: (changes) => navigate(linkWith(changes), { replace: true }) };
}
