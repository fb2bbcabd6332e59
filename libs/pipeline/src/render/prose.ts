/** Format and control characters, fillers and variation selectors: all can carry text that a reader does not see. */
const INVISIBLE = /[^\P{Cc}\t\n]|\p{Cf}|\p{Default_Ignorable_Code_Point}/gu;

/** Leaves only what a person who reads the text on a forge would see, so that it can hide no orders for an agent. */
export function visibleText(text: string): string {
  const source = text.replace(INVISIBLE, "");
  const kept: string[] = [];
  // Checked on what is kept, since taking one comment out can join the halves of another.
  for (let at = 0; at < source.length; at += 1) {
    kept.push(source.charAt(at));
    if (source[at] !== "-" || kept.slice(-4).join("") !== "<!--") continue;
    kept.length -= 4;
    const end = source.indexOf("-->", at + 1);
    if (end === -1) break;
    at = end + 2;
  }
  return kept.join("");
}
