import { Keyboard } from "lucide-react";
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from "react";
import { createPortal } from "react-dom";
import { useLocation } from "wouter";
import { Dialog } from "../ui/dialog.tsx";
import { Facts } from "../ui/layout.tsx";
import type { Section } from "./sections.ts";

const OTHERS = {
  "Search this page": "/",
  "Next or previous row": "j k",
  "Next or previous match in a log": "Enter Shift+Enter",
  "Save in the editor": "Ctrl+S",
  "Leave the editor": "Esc Tab",
  "This list": "?",
};

function moveAmongRows(by: number): void {
  const links = [...document.querySelectorAll<HTMLElement>("main a.row-link")];
  links[Math.max(0, links.indexOf(document.activeElement as HTMLElement) + by)]?.focus();
}

export function Shortcuts({ sections }: { sections: Section[] }): ReactNode {
  const [, navigate] = useLocation();
  const [isOpen, setOpen] = useState(false);
  const lastKey = useRef("");
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    const [target] = event.composedPath();
    const isTyping = target instanceof Element && target.closest("input, select, textarea, dialog, [contenteditable]");
    if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
    const section = lastKey.current === "g" && sections.find(({ key }) => key === event.key);
    lastKey.current = event.key;
    const deeds: Record<string, () => void> = {
      "/": () => document.querySelector<HTMLElement>("main input[type=search]")?.focus(),
      "?": () => setOpen(true),
      j: () => moveAmongRows(1),
      k: () => moveAmongRows(-1),
    };
    const deed = section ? () => navigate(section.href) : deeds[event.key];
    if (!deed) return;
    event.preventDefault();
    deed();
  });
  useEffect(() => {
    window.addEventListener("keydown", onKey);
    return () => window.removeEventListener("keydown", onKey);
  }, []);

  const all = [
    ...sections.flatMap(({ name, key }) => (key ? [[`Go to ${name}`, `g ${key}`]] : [])),
    ...Object.entries(OTHERS),
  ];
  const keysOf = (keys = ""): ReactNode => keys.split(" ").map((key) => <kbd key={key}>{key}</kbd>);
  return (
    <>
      <button
        type="button"
        className="plain"
        aria-label="Keyboard shortcuts"
        title="Keyboard shortcuts"
        onClick={() => setOpen(true)}
      >
        <Keyboard />
      </button>
      {isOpen &&
        createPortal(
          <Dialog title="Keyboard shortcuts" onClose={() => setOpen(false)}>
            <Facts of={Object.fromEntries(all.map(([name, keys]) => [name, keysOf(keys)]))} />
          </Dialog>,
          document.body,
        )}
    </>
  );
}
