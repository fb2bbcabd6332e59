import { Search, SearchX } from "lucide-react";
import { type ReactNode, useEffect, useEffectEvent, useState } from "react";
import { Link, useLocation } from "wouter";
import { useNamed } from "../api/queries.ts";
import { useAddress } from "./address.ts";
import { Empty } from "./states.tsx";

const TYPING_MS = 250;

export const PERIODS = { "1h": "Last hour", "24h": "Last 24 hours", "7d": "Last 7 days" };

export const choicesOf = (names: readonly string[]): Record<string, string> =>
  Object.fromEntries(names.map((name) => [name, name]));

export const useNames = (route: string): string[] => useNamed(route).data?.map(({ name }) => name) ?? [];

export const Options = ({ of }: { of: Record<string, string> }): ReactNode =>
  Object.entries(of).map(([value, text]) => (
    <option key={value} value={value}>
      {text}
    </option>
  ));

/** Each filter is a parameter of the address. */
export function SearchFilter({ name = "q", label }: { name?: string; label: string }): ReactNode {
  const { params, change } = useAddress();
  const [typed, setTyped] = useState<string>();
  const apply = useEffectEvent(() => {
    change({ [name]: typed });
    setTyped(undefined);
  });
  useEffect(() => {
    const timer = typed === undefined ? undefined : setTimeout(apply, TYPING_MS);
    return () => clearTimeout(timer);
  }, [typed]);
  return (
    <label className="search">
      <Search />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        value={typed ?? params[name] ?? ""}
        onChange={({ target }) => setTyped(target.value)}
      />
    </label>
  );
}

interface ChoiceProps {
  name: string;
  label: string;
  choices: Record<string, string>;
  /** What holds when the address does not say. */
  initial?: string;
}

export function ChoiceFilter({ name, label, choices, initial = "" }: ChoiceProps): ReactNode {
  const { params, change } = useAddress();
  const value = params[name] ?? initial;
  return (
    <select aria-label={label} value={value} onChange={({ target }) => change({ [name]: target.value })}>
      <Options of={{ ...choices, [value]: choices[value] ?? value }} />
    </select>
  );
}

export function NoMatch({ things }: { things: string }): ReactNode {
  const [location] = useLocation();
  return (
    <Empty title={`No ${things} match`} icon={SearchX}>
      <Link href={location}>Clear the filters</Link>
    </Empty>
  );
}
