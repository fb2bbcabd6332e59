import Anser from "anser";
import type { CSSProperties } from "react";

export interface Piece {
  text: string;
  style: CSSProperties;
}

const COLOURS = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];
const GROUND = "#0c0f15";

const DECORATIONS: Partial<Record<Anser.DecorationName, CSSProperties>> = {
  bold: { fontWeight: 700 },
  dim: { opacity: 0.7 },
  italic: { fontStyle: "italic" },
  underline: { textDecoration: "underline" },
  strikethrough: { textDecoration: "line-through" },
};

/** The 16 named colours come from the style sheet, where they are chosen to be readable. */
function colourOf(name: string | null, trueColour: string | null): string | undefined {
  if (!name) return undefined;
  if (name === "ansi-truecolor") return `rgb(${trueColour})`;
  const named = COLOURS.indexOf(name.replace(/^ansi-(bright-)?/, ""));
  if (named >= 0) return `var(--ansi-${named})`;
  const index = Number(name.replace("ansi-palette-", ""));
  if (index >= 232) return `rgb(${Array(3).fill(8 + (index - 232) * 10)})`;
  const levels = [36, 6, 1].map((size) => Math.floor((index - 16) / size) % 6);
  return `rgb(${levels.map((level) => level && 55 + level * 40)})`;
}

export function piecesOf(line: string): Piece[] {
  return Anser.ansiToJson(line, { use_classes: true, remove_empty: true }).map((part) => {
    const background = colourOf(part.bg, part.bg_truecolor);
    const ink = colourOf(part.fg, part.fg_truecolor);
    // The named backgrounds are all light.
    const color = background?.startsWith("var") && !ink?.startsWith("rgb") ? GROUND : ink;
    return {
      text: part.content,
      style: Object.assign({ color, background }, ...part.decorations.map((name) => DECORATIONS[name])),
    };
  });
}
