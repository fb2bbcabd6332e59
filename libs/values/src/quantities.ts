const MILLISECONDS: Record<string, number> = {
  w: 604_800_000,
  d: 86_400_000,
  h: 3_600_000,
  m: 60_000,
  s: 1000,
  ms: 1,
};
const LONGEST_QUANTITY = 64;
const DURATION_PART = /(\d+(?:\.\d+)?) ?(ms|[wdhms]) ?/gy;
const SIZE = /^(\d+(?:\.\d+)?) ?(?:([kmgt])i?)?b?$/;

/** Milliseconds in text such as `90s` or `1h30m`. */
export function parseDuration(text: string): number | undefined {
  if (text.length > LONGEST_QUANTITY) return undefined;
  const plain = text.trim().toLowerCase();
  let total = 0;
  let consumed = 0;
  for (const [part, amount, unit = ""] of plain.matchAll(DURATION_PART)) {
    total += Number(amount) * (MILLISECONDS[unit] ?? 0);
    consumed += part.length;
  }
  return consumed > 0 && consumed === plain.length ? Math.round(total) : undefined;
}

export function formatDuration(milliseconds: number): string {
  let rest = Math.round(milliseconds);
  let text = "";
  for (const [unit, size] of Object.entries(MILLISECONDS)) {
    if (unit === "w" || rest < size) continue;
    text += `${Math.floor(rest / size)}${unit}`;
    rest %= size;
  }
  return text || "0s";
}

/** Bytes in text such as `512Mi`, `25MiB` or `1gb`. Every unit is a power of 1024, as in Docker. */
export function parseSize(text: string): number | undefined {
  const found = text.length > LONGEST_QUANTITY ? null : SIZE.exec(text.trim().toLowerCase());
  if (!found) return undefined;
  const [, amount, unit] = found;
  return Math.round(Number(amount) * 1024 ** (unit ? "kmgt".indexOf(unit) + 1 : 0));
}

export function formatSize(bytes: number): string {
  const units = ["bytes", "KiB", "MiB", "GiB", "TiB"];
  const power = Math.min(units.length - 1, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${units[power]}`;
}
