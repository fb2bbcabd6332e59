import { type ReactNode, useEffect } from "react";
import { Link } from "wouter";

interface PageProps {
  title: string;
  /** The list that it belongs to: its name and address. */
  parent?: [string, string];
  badge?: ReactNode;
  about?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

export function Page({ title, parent, badge, about, actions, children }: PageProps): ReactNode {
  useEffect(() => {
    document.title = `${title} · Switchyard`;
  }, [title]);
  return (
    <>
      <header className="page-head">
        <div>
          {parent && (
            <Link className="parent" href={parent[1]}>
              {parent[0]}
            </Link>
          )}
          <div className="row">
            <h1>{title}</h1>
            {badge}
          </div>
          {about && <p className="muted">{about}</p>}
        </div>
        <div className="row">{actions}</div>
      </header>
      {children}
    </>
  );
}

export function Card({
  title,
  aside,
  children,
}: {
  title?: string;
  aside?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <section className="card">
      {title && (
        <header>
          <h2>{title}</h2>
          <div className="row">{aside}</div>
        </header>
      )}
      {children}
    </section>
  );
}

interface Tab {
  name: string;
  href: string;
  isCurrent: boolean;
}

export function Tabs({ label, tabs }: { label: string; tabs: Tab[] }): ReactNode {
  return (
    <nav className="tabs" aria-label={label}>
      {tabs.map(({ name, href, isCurrent }) => (
        <Link key={name} href={href} aria-current={isCurrent ? "page" : undefined}>
          {name}
        </Link>
      ))}
    </nav>
  );
}

/** Names and values. One without a value is left out. */
export function Facts({ of, look = "rows" }: { of: Record<string, ReactNode>; look?: "rows" | "strip" }): ReactNode {
  return (
    <dl className={`facts ${look}`}>
      {Object.entries(of)
        .filter(([, value]) => value !== undefined && value !== false)
        .map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

/** An area that scrolls, which a keyboard must be able to reach. */
export function Scroller(props: { label: string; className?: string; children: ReactNode }): ReactNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys scroll it
    <section className={`scroller ${props.className ?? ""}`} aria-label={props.label} tabIndex={0}>
      {props.children}
    </section>
  );
}

export const Tags = ({ of }: { of: string[] }): ReactNode =>
  of.length > 0 && (
    <span className="tags">
      {[...new Set(of)].map((text) => (
        <span key={text} className="tag">
          {text}
        </span>
      ))}
    </span>
  );
