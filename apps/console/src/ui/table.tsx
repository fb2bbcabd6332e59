import type { Page } from "@switchyard/api";
import type { UseQueryResult } from "@tanstack/react-query";
import { ChevronRight, ChevronsLeft } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { useAddress } from "./address.ts";
import { Empty, Loaded } from "./states.tsx";

export interface Column<T> {
  name: string;
  cell(item: T): ReactNode;
  /** `fit` is as narrow as its content; `actions` also hides its name. */
  look?: "fit" | "actions";
}

interface TableProps<T> {
  columns: Column<T>[];
  keyOf(item: T): string | number;
  empty?: ReactNode;
}

/** On a narrow screen each row becomes a block, whose cells carry their column's name. */
export function Table<T>({ items, columns, keyOf, empty }: TableProps<T> & { items: T[] }): ReactNode {
  if (items.length === 0) return empty;
  return (
    <table className="list">
      <thead>
        <tr>
          {columns.map(({ name, look }) => (
            <th key={name} scope="col" className={look}>
              <span className={look === "actions" ? "unseen" : undefined}>{name}</span>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {items.map((item) => (
          <tr key={keyOf(item)}>
            {columns.map(({ name, look, cell }) => (
              <td key={name} className={look} data-name={name}>
                {cell(item)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function Pager({ next, words = ["Newest", "Older"] }: { next: string | null; words?: string[] }): ReactNode {
  const { params, linkWith } = useAddress();
  if (!next && !params.cursor) return null;
  return (
    <nav className="pager" aria-label="Pages" onClickCapture={() => window.scrollTo(0, 0)}>
      {params.cursor && (
        <Link className="button" href={linkWith({})}>
          <ChevronsLeft /> {words[0]}
        </Link>
      )}
      {next && (
        <Link className="button" href={linkWith({ cursor: next })}>
          {words[1]} <ChevronRight />
        </Link>
      )}
    </nav>
  );
}

/** One page of a list, whose cursor is in the address. */
export function PagedTable<T>({
  query,
  empty,
  ...table
}: TableProps<T> & { query: UseQueryResult<Page<T>> }): ReactNode {
  return (
    <Loaded query={query}>
      {({ items, next }) => (
        <div aria-busy={query.isPlaceholderData}>
          <Table items={items} {...table} empty={next ? <Empty title="Nothing so far; try Older" /> : empty} />
          <Pager next={next} />
        </div>
      )}
    </Loaded>
  );
}

/** A list that is held whole, narrowed by the address's `q` and shown a page at a time. */
export function NamedTable<T extends { name: string }>(
  props: Omit<TableProps<T>, "keyOf"> & { query: UseQueryResult<T[]> },
): ReactNode {
  const { q = "", cursor } = useAddress().params;
  const start = Number(cursor) || 0;
  const end = start + 100;
  return (
    <Loaded query={props.query}>
      {(all) => {
        const found = all.filter(({ name }) => name.toLowerCase().includes(q.toLowerCase()));
        const empty = all.length > 0 ? <Empty title={`No name holds “${q}”`} /> : props.empty;
        return (
          <>
            <Table items={found.slice(start, end)} columns={props.columns} keyOf={({ name }) => name} empty={empty} />
            <Pager next={found.length > end ? String(end) : null} words={["First", "Next"]} />
          </>
        );
      }}
    </Loaded>
  );
}
