import type { Extension } from "@codemirror/state";
import { EditorView, tooltips, type Rect } from "@codemirror/view";

const MARGIN_PX = 8;

const theme = EditorView.theme({
  ".cm-tooltip.cm-tooltip-hover": {
    boxSizing: "border-box",
    width: "max-content",
    maxWidth: `min(42rem, 100vw - ${4 * MARGIN_PX}px)`,
    maxHeight: "min(26rem, 60vh)",
    overflowY: "auto",
    overflowWrap: "anywhere",
    border: "1px solid var(--line)",
    borderRadius: "0.35rem",
    boxShadow: "0 2px 10px rgb(0 0 0 / 25%)",
    background: "var(--panel)",
    color: "var(--ink)",
    fontSize: "0.85rem",
  },
  ".cm-tooltip-hover .cm-tooltip-section:not(:first-child)": { borderTop: "1px solid var(--line)" },
  ".cm-type-info, .cm-diagnostic": { padding: "0.4rem 0.6rem" },
  ".cm-type-info > *": { margin: "0" },
  ".cm-type-info > :not(:first-child)": { marginTop: "0.4rem", color: "var(--faint)" },
  ".cm-type-info pre, .cm-type-info code, .cm-diagnostic": { font: "0.8rem/1.4 var(--mono)" },
  ".cm-type-info pre": { whiteSpace: "pre-wrap" },
  ".cm-type-failure": { color: "var(--problem)" },
  ".cm-diagnostic-error": { marginLeft: "0", borderLeft: "0.25rem solid var(--problem)" },
  // CodeMirror's own wave is an image, which cannot take the page's colour.
  ".cm-lintRange-error": {
    paddingBottom: "0",
    backgroundImage: "none",
    textDecoration: "underline wavy var(--problem)",
    textDecorationSkipInk: "none",
    textUnderlineOffset: "0.2em",
  },
  ".cm-lintPoint-error:after": { borderBottomColor: "var(--problem)" },
});

function screenWithinMargin(): Rect {
  const { clientWidth, clientHeight } = document.documentElement;
  return {
    left: MARGIN_PX,
    top: MARGIN_PX,
    right: clientWidth - MARGIN_PX,
    bottom: clientHeight - MARGIN_PX,
  };
}

export function appearance(): Extension {
  // Outside the editor, which would clip a tooltip, and outside the flow, where it would take a cell of the page's grid.
  const parent = document.body.appendChild(document.createElement("div"));
  Object.assign(parent.style, { position: "absolute", top: "0", left: "0" });
  return [theme, tooltips({ parent, tooltipSpace: screenWithinMargin })];
}
