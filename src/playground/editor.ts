import { javascript } from "@codemirror/lang-javascript";
import { bracketMatching, HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, lineNumbers, type DecorationSet } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { minimalSetup } from "codemirror";
import { typeErrorsIn, typeSupport } from "./language/extension.js";
import type { Range } from "./messages.js";

export interface Editor {
  source(): string;
  /** Starts on another program, with nothing to undo. */
  open(source: string): void;
  /** Shows a newer text of the same program. The cursor stays, and there is nothing to undo. */
  follow(source: string): void;
  replace(source: string): void;
  typeErrors(): Promise<string[]>;
  /** Marks the expression at work, or none. Gives its line, with its number. */
  mark(range: Range | undefined, isFault: boolean, scrolls: boolean): string;
}

/** In pixels, under the marked line. */
const MARGIN = 24;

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

export function createEditor(parent: HTMLElement, onChange: () => void): Editor {
  const extensions = [
    minimalSetup,
    lineNumbers(),
    bracketMatching(),
    javascript({ typescript: true }),
    syntaxHighlighting(colours),
    selection,
    markedLine,
    typeSupport(),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": "Program. Escape leaves it." }),
    EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
    // The editor's own way would scroll the page too, away from what a student is looking at.
    EditorView.scrollHandler.of((view, { head }) => {
      if (view.hasFocus) return false;
      const { top, bottom } = view.lineBlockAt(head);
      const { scrollTop, clientHeight } = view.scrollDOM;
      if (top < scrollTop || bottom + MARGIN > scrollTop + clientHeight)
        view.scrollDOM.scrollTop = top - clientHeight / 3;
      return true;
    }),
  ];
  const view = new EditorView({ parent, extensions });
  return {
    source: () => view.state.doc.toString(),
    open: (doc) => view.setState(EditorState.create({ doc, extensions })),
    follow(source) {
      const doc = view.state.toText(source);
      const anchor = Math.min(view.state.selection.main.head, doc.length);
      view.setState(EditorState.create({ doc, extensions, selection: { anchor } }));
    },
    replace: (insert) => view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert } }),
    typeErrors: () => typeErrorsIn(view.state),
    mark(range, isFault, scrolls) {
      const { doc } = view.state;
      if (range === undefined || !(range[0] <= doc.length)) {
        view.dispatch({ effects: setMark.of(Decoration.none) });
        return "";
      }
      const [from, to] = [range[0], Math.min(range[1], doc.length)];
      const line = doc.lineAt(from);
      const marks = [
        Decoration.line({ class: isFault ? "current-line faulty" : "current-line" }).range(line.from),
        ...(to > from ? [Decoration.mark({ class: isFault ? "at-fault" : "at-work" }).range(from, to)] : []),
      ];
      view.dispatch({
        effects: [
          setMark.of(Decoration.set(marks, true)),
          ...(scrolls ? [EditorView.scrollIntoView(from)] : []),
        ],
      });
      return `${line.number}: ${line.text.trim()}`;
    },
  };
}
