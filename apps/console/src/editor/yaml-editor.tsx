import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import { bracketMatching, indentOnInput } from "@codemirror/language";
import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Text } from "@codemirror/state";
import { EditorView, highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";
import { CircleAlert, CircleCheck, CircleX } from "lucide-react";
import { type ReactNode, useEffect, useEffectEvent, useLayoutEffect, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { look } from "./look.ts";

export interface Problem {
  line: number;
  column: number;
  message: string;
  severity: "error" | "warning";
}

interface EditorProps {
  text: string;
  /** While the text is being saved, so that nothing typed meanwhile is lost. */
  isLocked: boolean;
  /** Absent while the text has not been checked. */
  problems: Problem[] | undefined;
  onChange(text: string): void;
  onSave(): void;
}

/** From the problem's place to the end of the word there. */
function diagnosticOf(doc: Text, { line, column, message, severity }: Problem): Diagnostic {
  const place = doc.line(Math.max(1, Math.min(line, doc.lines)));
  const from = Math.min(place.from + Math.max(0, column - 1), place.to);
  const word = /^[^\s:,\]}]*/.exec(place.text.slice(from - place.from))?.[0] ?? "";
  return { from, to: from + word.length, message, severity };
}

export default function YamlEditor({ text, isLocked, problems, onChange, onSave }: EditorProps): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const [doc] = useState(text);
  const shown = useRef(text);
  const [view, setView] = useState<EditorView>();
  const changed = useEffectEvent((typed: string) => {
    shown.current = typed;
    // At once, so that `text` never lags behind what is typed and gets written back.
    flushSync(() => onChange(typed));
  });
  const mayChange = useEffectEvent(() => !isLocked);
  const save = useEffectEvent(() => {
    onSave();
    return true;
  });

  useEffect(() => {
    // In a shadow root CodeMirror adopts its style sheets. Elsewhere it writes a <style>, which the policy forbids.
    const root = host.current?.shadowRoot ?? host.current?.attachShadow({ mode: "open" });
    const extensions = [
      [lintGutter(), lineNumbers(), highlightActiveLine(), history(), indentOnInput(), bracketMatching(), yaml(), look],
      keymap.of([
        { key: "Mod-s", run: () => save() },
        indentWithTab,
        ...defaultKeymap,
        ...historyKeymap,
        ...searchKeymap,
      ]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Pipeline YAML", tabindex: "0" }),
      EditorState.changeFilter.of(() => mayChange()),
      EditorView.updateListener.of(({ docChanged, state, transactions }) => {
        if (docChanged && !transactions.some((each) => each.isUserEvent("replace"))) changed(state.doc.toString());
      }),
    ];
    const made = new EditorView({ state: EditorState.create({ doc, extensions }), parent: root, root });
    setView(made);
    return () => made.destroy();
  }, [doc]);

  useLayoutEffect(() => {
    if (!view || text === shown.current) return;
    shown.current = text;
    view.dispatch({
      changes: { from: 0, to: view.state.doc.length, insert: text },
      userEvent: "replace",
      filter: false,
    });
  }, [view, text]);

  useEffect(() => {
    if (view && problems)
      view.dispatch(
        setDiagnostics(
          view.state,
          problems.map((each) => diagnosticOf(view.state.doc, each)),
        ),
      );
  }, [view, problems]);

  function goTo(problem: Problem): void {
    view?.dispatch({ selection: { anchor: diagnosticOf(view.state.doc, problem).from }, scrollIntoView: true });
    view?.focus();
  }

  return (
    <>
      <div ref={host} className="editor" />
      <div className="problems" aria-live="polite">
        {!problems && <p className="muted">Not checked yet</p>}
        {problems?.length === 0 && (
          <p className="good">
            <CircleCheck /> No problems
          </p>
        )}
        {problems?.map((problem) => (
          <button
            key={JSON.stringify(problem)}
            type="button"
            className={problem.severity === "error" ? "bad" : "warn"}
            onClick={() => goTo(problem)}
          >
            {problem.severity === "error" ? <CircleX /> : <CircleAlert />}
            <span className="muted">Line {problem.line}</span> {problem.message}
          </button>
        ))}
      </div>
    </>
  );
}
