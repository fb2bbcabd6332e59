import { type ReactNode, useEffect, useState } from "react";

const SHOWN_MS = 5000;
const toasts = new EventTarget();

/** Says, also to a screen reader, that something has been done. */
export const toast = (text: string): void => void toasts.dispatchEvent(new CustomEvent("toast", { detail: text }));

export function Toasts(): ReactNode {
  const [text, setText] = useState("");
  useEffect(() => {
    let timer: number | undefined;
    const show = (event: Event): void => {
      setText((event as CustomEvent<string>).detail);
      clearTimeout(timer);
      timer = window.setTimeout(() => setText(""), SHOWN_MS);
    };
    toasts.addEventListener("toast", show);
    return () => toasts.removeEventListener("toast", show);
  }, []);
  return <output className="toast">{text}</output>;
}
