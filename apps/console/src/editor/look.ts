import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const panel = { background: "var(--sunk)", color: "var(--text)", borderColor: "var(--line)" };
const wash = "color-mix(in srgb, var(--accent) 6%, transparent)";

/** In the page's own colours, so it follows the theme. */
export const look: Extension = [
  EditorView.theme({
    "&": { height: "100%" },
    "&.cm-focused": { outline: "none" },
    ".cm-scroller": { font: "13px / 1.65 var(--mono)" },
    ".cm-content": { padding: "10px 0", caretColor: "var(--text)" },
    ".cm-gutters": { background: "var(--card)", color: "var(--muted)", border: "none", paddingRight: "8px" },
    ".cm-activeLine": { background: "none" },
    "&.cm-focused .cm-activeLine": { background: wash },
    ".cm-tooltip": { ...panel, maxWidth: "60ch", borderRadius: "6px" },
    ".cm-panels": panel,
    ".cm-button, .cm-textfield": { ...panel, background: "var(--card)", fontSize: "13px" },
    ".cm-panel.cm-search [name=close]": { color: "var(--text)" },
    ".cm-lint-marker": { width: "0.8em", height: "0.8em", margin: "0.4em 0 0 0.2em" },
    // CodeMirror's own marks are data: images, which the policy forbids.
    ".cm-lint-marker-error": { content: "normal", background: "var(--bad)", borderRadius: "50%" },
    ".cm-lint-marker-warning": { content: "normal", background: "var(--warn)", borderRadius: "2px" },
    ".cm-lintRange-error": { backgroundImage: "none", textDecoration: "underline wavy var(--bad)" },
    ".cm-lintRange-warning": { backgroundImage: "none", textDecoration: "underline wavy var(--warn)" },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.propertyName, color: "var(--accent)" },
      { tag: [tags.string, tags.special(tags.string)], color: "var(--good)" },
      { tag: [tags.labelName, tags.typeName, tags.keyword], color: "var(--warn)" },
      { tag: [tags.comment, tags.meta, tags.punctuation], color: "var(--muted)" },
    ]),
  ),
];
