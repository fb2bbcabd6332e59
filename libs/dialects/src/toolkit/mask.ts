/**
 * Drone and its heirs substitute before they parse, so `[a, ${B}]` is valid there. We parse first. Until then, the
 * characters of a `${…}` that mean something to YAML are swapped for Unicode's noncharacters, which keeps every column.
 */
const MEANINGFUL = "{}[],#:\\";
const FIRST_NONCHARACTER = 0xfdd0;
const REFERENCE = /\$\$|\$\{(?:[^{}\n]|\{[^{}\n]{0,200}\}){0,400}\}/g;

const hide = (character: string): string => String.fromCharCode(FIRST_NONCHARACTER + MEANINGFUL.indexOf(character));

export const mask = (text: string): string =>
  text.replace(REFERENCE, (reference) => reference.replace(/[{}[\],#:]|\\(?=\/)/g, hide));

export const unmask = (text: string): string =>
  text.replace(/[\ufdd0-\ufdd7]/g, (hidden) => MEANINGFUL.charAt(hidden.charCodeAt(0) - FIRST_NONCHARACTER));
