import { javascript } from "@codemirror/lang-javascript";
import { bracketMatching, HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { Prec, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers, type DecorationSet } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { minimalSetup } from "codemirror";
import { typeSupport } from "./language/extension.js";

export interface Editor {
  source(): string;
  replace(source: string): void;
  /** Marks a line, counted from 1, or none. */
  mark(line: number | undefined): void;
}

const setMark = StateEffect.define<DecorationSet>();

const markedLine = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marks, { effects, docChanged }) =>
    effects.find((effect) => effect.is(setMark))?.value ?? (docChanged ? Decoration.none : marks),
  provide: (field) => EditorView.decorations.from(field),
});

const colours = HighlightStyle.define([
  { tag: tags.keyword, color: "var(--keyword)" },
  { tag: [tags.string, tags.number, tags.bool, tags.regexp], color: "var(--literal)" },
  { tag: [tags.typeName, tags.definition(tags.variableName)], color: "var(--accent)" },
  { tag: tags.comment, color: "var(--faint)", fontStyle: "italic" },
]);

const selection = EditorView.theme({
  ".cm-selectionBackground": { background: "color-mix(in srgb, var(--accent) 30%, transparent) !important" },
  ".cm-cursor": { borderLeftColor: "var(--ink)" },
});

export function createEditor(parent: HTMLElement, onRun: () => void, onChange: () => void): Editor {
  const runKey = { key: "Mod-Enter", run: (): boolean => (onRun(), true) };
  const view = new EditorView({
    parent,
    extensions: [
      minimalSetup,
      lineNumbers(),
      bracketMatching(),
      javascript({ typescript: true }),
      syntaxHighlighting(colours),
      selection,
      markedLine,
      typeSupport(),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      Prec.highest(keymap.of([runKey])),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
    ],
  });
  return {
    source: () => view.state.doc.toString(),
    replace: (insert) => view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert } }),
    mark(line) {
      if (line === undefined || line < 1 || line > view.state.doc.lines)
        return view.dispatch({ effects: setMark.of(Decoration.none) });
      const { from } = view.state.doc.line(line);
      const marks = Decoration.set(Decoration.line({ class: "current-line" }).range(from));
      view.dispatch({ effects: [setMark.of(marks), EditorView.scrollIntoView(from, { yMargin: 60 })] });
    },
  };
}
