import { useSyncExternalStore } from "react";

const KEY = "switchyard.token";

export const storedToken = (): string | null => localStorage.getItem(KEY);

export function storeToken(token: string | null): void {
  if (token === null) localStorage.removeItem(KEY);
  else localStorage.setItem(KEY, token);
  // The browser tells only the other tabs.
  window.dispatchEvent(new Event("storage"));
}

function subscribe(changed: () => void): () => void {
  window.addEventListener("storage", changed);
  return () => window.removeEventListener("storage", changed);
}

export const useToken = (): string | null => useSyncExternalStore(subscribe, storedToken);
