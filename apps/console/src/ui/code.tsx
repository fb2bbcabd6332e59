import { Copy, Download } from "lucide-react";
import type { ReactNode } from "react";
import { count } from "./format.ts";
import { Scroller } from "./layout.tsx";
import { Notice } from "./states.tsx";
import { toast } from "./toasts.tsx";

const MOST_CHARACTERS = 200_000;

export function saveAs(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  URL.revokeObjectURL(href);
}

export function CopyButton({ text, what }: { text: string; what: string }): ReactNode {
  // Browsers give the clipboard only to pages on HTTPS or on this machine.
  if (!navigator.clipboard) return null;
  const copy = (): void =>
    void navigator.clipboard.writeText(text).then(
      () => toast(`Copied ${what}`),
      () => toast("The browser refused to copy; select the text instead"),
    );
  return (
    <button type="button" className="plain" aria-label={`Copy ${what}`} title="Copy" onClick={copy}>
      <Copy />
    </button>
  );
}

export const Copyable = ({ text, what = "the command" }: { text: string; what?: string }): ReactNode => (
  <span className="copyable">
    <code>{text}</code>
    <CopyButton text={text} what={what} />
  </span>
);

export function CodeBlock({ text, name }: { text: string; name: string }): ReactNode {
  return (
    <>
      {text.length > MOST_CHARACTERS && (
        <Notice>
          These are the first {count(MOST_CHARACTERS)} characters of {count(text.length)}.{" "}
          <button type="button" onClick={() => saveAs(name, new Blob([text]))}>
            <Download /> Download all
          </button>
        </Notice>
      )}
      <Scroller label={name} className="code">
        <pre>{text.slice(0, MOST_CHARACTERS)}</pre>
      </Scroller>
    </>
  );
}
