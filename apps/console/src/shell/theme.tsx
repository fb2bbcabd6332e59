import { Moon, Sun, SunMoon } from "lucide-react";
import { type ReactNode, useState } from "react";

const KEY = "switchyard.theme";
const THEMES = {
  system: { icon: SunMoon, next: "dark" },
  dark: { icon: Moon, next: "light" },
  light: { icon: Sun, next: "system" },
} as const;
type Theme = keyof typeof THEMES;

function chosenTheme(): Theme {
  const stored = localStorage.getItem(KEY);
  return stored === "dark" || stored === "light" ? stored : "system";
}

export function applyTheme(): void {
  document.documentElement.dataset.theme = chosenTheme();
}

export function ThemeButton(): ReactNode {
  const [theme, setTheme] = useState(chosenTheme);
  const { icon: Icon, next } = THEMES[theme];
  const label = `Theme: ${theme}. Change to ${next}`;
  function change(): void {
    localStorage.setItem(KEY, next);
    applyTheme();
    setTheme(next);
  }
  return (
    <button type="button" className="plain" aria-label={label} title={label} onClick={change}>
      <Icon />
    </button>
  );
}
