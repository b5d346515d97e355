import { syntaxTree } from "@codemirror/language";
import type { EditorState, Extension } from "@codemirror/state";
import { hoverTooltip, type Tooltip } from "@codemirror/view";
import { element } from "../dom.js";
import type { LanguageClient } from "./client.js";
import { docComment } from "./doc-comment.js";
import type { Span } from "./messages.js";
import { programOf } from "./program.js";

/** The word that holds the character at `at`, unless it is in a comment. */
function wordOfCode(state: EditorState, at: number): Span | null {
  const word = state.wordAt(at);
  if (word === null || at >= word.to) return null;
  return syntaxTree(state).resolveInner(at, 1).name.endsWith("Comment") ? null : word;
}

function tooltip({ from, to }: Span, ...content: HTMLElement[]): Tooltip {
  return { pos: from, end: to, create: () => ({ dom: element("div", "cm-type-info", ...content) }) };
}

async function tooltipAt(client: LanguageClient, state: EditorState, at: number): Promise<Tooltip | null> {
  const word = wordOfCode(state, at);
  if (word === null) return null;
  try {
    const found = await client.describe(programOf(state), at);
    return found && tooltip(found, element("pre", "", found.signature), ...docComment(found.documentation));
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    return tooltip(word, element("p", "cm-type-failure", `Types are not available: ${reason}`));
  }
}

/** Shows the type under the pointer. `hoverTooltip` drops an answer if the program was edited while it waited. */
export function typeHover(client: LanguageClient): Extension {
  return hoverTooltip(
    async (view, position, side) => {
      const found = await tooltipAt(client, view.state, side < 0 ? Math.max(position - 1, 0) : position);
      // The first answer is slow, and nothing would close a tooltip that opens after the pointer has left.
      return view.dom.matches(":hover") ? found : null;
    },
    { hideOnChange: true },
  );
}
