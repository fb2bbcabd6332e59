import type { Draft } from "./drafts.ts";

export const MOST_MENTIONS = 20;

/** Ends every comment that Switchyard writes. Markdown shows nothing for it. */
export const OWN_COMMENT_MARK = "[//]: # (switchyard)";

const COMMENT_TYPES = ["issue_comment", "pull_request_review", "pull_request_review_comment", "discussion_comment"];
const FENCE = /^\s*(?:(?:[-*+]|\d{1,9}[.)]) +)?(`{3,}(?!`)(?=[^`]*$)|~{3,})/;
const QUOTE = /^ {0,3}(?:(?:[-*+]|\d{1,9}[.)]) +)?>/;
const INDENTED = /^(?: {4}| {0,3}\t)/;
const LIST_ITEM = /^\s*(?:[-*+]|\d{1,9}[.)])\s/;
// Not after a character of an address, a path or an escape, and not the start of a team or package name.
const MENTION = /(?<![\p{L}\p{N}_@/\\=+%-])(?<![\p{L}\p{N}]\.)@(\w[\w.-]{0,127})(?![\p{L}\p{N}_.@/-])/gu;
const HIDING_TAGS = /`+|<!--|<(code|pre|blockquote)\b|\bhttps?:\/\/[^\s`]+|\n\n/gi;

/** The distinct `@names` of Markdown text, outside code, quotes, links and e-mail addresses. */
export function mentionsIn(markdown: string): string[] {
  const names = new Map<string, string>();
  for (const [, written = ""] of withoutSpans(withoutBlocks(markdown)).matchAll(MENTION)) {
    const name = written.replace(/[.-]+$/, "");
    if (!names.has(name.toLowerCase())) names.set(name.toLowerCase(), name);
    if (names.size === MOST_MENTIONS) break;
  }
  return [...names.values()];
}

export const isComment = ({ type }: Draft): boolean => COMMENT_TYPES.includes(type);

/** One `comment_mention` for each name in a new comment. */
export function mentionDrafts(comment: Draft): Draft[] {
  const { action = "created", commentBody, actor } = comment.trigger;
  const isNew = comment.type === "pull_request_review" ? action === "submitted" : action === "created";
  if (!isComment(comment) || !isNew || typeof commentBody !== "string") return [];
  const isOurs = comment.byOwnIdentity || String(actor).endsWith("[bot]");
  if (isOurs || commentBody.trimEnd().endsWith(`\n${OWN_COMMENT_MARK}`)) return [];
  return mentionsIn(commentBody).map((name) => ({
    ...comment,
    type: "comment_mention",
    key: `${comment.key ?? ""} ${name.toLowerCase()}`,
    trigger: { ...comment.trigger, mentionedAgent: name },
    derived: true,
  }));
}

function withoutBlocks(markdown: string): string {
  let fence: string | undefined;
  let canStartCode = true;
  let inList = false;
  const keep = (line: string): boolean => {
    const marker = FENCE.exec(line)?.[1] ?? (line.trim() === ">>>" ? ">>>" : undefined);
    if (fence !== undefined) {
      if (marker?.startsWith(fence) && line.trim() === marker) fence = undefined;
      return false;
    }
    const isBlank = line.trim() === "";
    if (!isBlank && canStartCode && !inList && INDENTED.test(line)) return false;
    if (!isBlank) inList = LIST_ITEM.test(line) || (inList && /^\s/.test(line));
    canStartCode = isBlank || marker !== undefined;
    fence = marker;
    return !isBlank && marker === undefined && !QUOTE.test(line);
  };
  return markdown
    .split(/\r\n?|\n/)
    .map((line) => (keep(line) ? line : ""))
    .join("\n");
}

/** One pass: a code span is dropped when its closing run of backticks turns up in the same paragraph. */
function withoutSpans(text: string): string {
  const token = new RegExp(HIDING_TAGS);
  const kept: string[] = [];
  const openRuns: { length: number; keptBefore: number }[] = [];
  let from = 0;
  for (let found = token.exec(text); found; found = token.exec(text)) {
    const [word, tag] = found;
    kept.push(text.slice(from, found.index));
    if (word === "\n\n") openRuns.length = 0;
    else if (word.startsWith("`")) {
      const opener = openRuns.findIndex(({ length }) => length === word.length);
      if (opener === -1) openRuns.push({ length: word.length, keptBefore: kept.length });
      else kept.length = openRuns.splice(opener)[0]?.keptBefore ?? 0;
    } else if (word.startsWith("<") && openRuns.length === 0) {
      const closing = new RegExp(tag ? `</${tag}>` : "-->", "gi");
      closing.lastIndex = token.lastIndex;
      token.lastIndex = closing.test(text) ? closing.lastIndex : text.length;
    }
    from = token.lastIndex;
  }
  return [...kept, text.slice(from)].join(" ");
}
