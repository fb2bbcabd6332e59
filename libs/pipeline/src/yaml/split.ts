/** Cuts at each `---` that follows some content, so that comments stay with the document below them. */
export function splitDocuments(text: string): { yaml: string; linesBefore: number }[] {
  const pieces = [{ yaml: "", linesBefore: 0, hasContent: false }];
  for (const [at, line] of text
    .replace(/\r(?!\n)/g, "\n")
    .split(/(?<=\n)/)
    .entries()) {
    const isMarker = /^---(\s|$)/.test(line);
    if (isMarker && pieces.at(-1)?.hasContent) pieces.push({ yaml: "", linesBefore: at, hasContent: false });
    const piece = pieces.at(-1);
    if (!piece) continue;
    piece.yaml += line;
    piece.hasContent ||= !/^(%|(---|\.\.\.)?\s*(#|$))/.test(line);
  }
  return pieces
    .filter(({ hasContent }, at) => hasContent || at === 0)
    .map(({ yaml, linesBefore }) => ({ yaml, linesBefore }));
}
