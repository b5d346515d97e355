import { linter, type Diagnostic } from "@codemirror/lint";
import type { EditorState, Extension } from "@codemirror/state";
import type { LanguageClient } from "./client.js";
import type { TypeProblem } from "./messages.js";
import { programOf } from "./program.js";

const TYPING_PAUSE_MS = 400;

/** Empty for JavaScript, and if TypeScript is not available: the hover is where a failure is told. */
async function problemsIn(client: LanguageClient, state: EditorState): Promise<readonly TypeProblem[]> {
  const program = programOf(state);
  return program.isTypeScript ? client.findProblems(program).catch(() => []) : [];
}

/** Underlines type errors. `linter` drops an answer if the program was edited while it waited. */
export function typeProblems(client: LanguageClient): Extension {
  return linter(
    async ({ state }): Promise<Diagnostic[]> =>
      (await problemsIn(client, state)).map((problem) => ({ ...problem, severity: "error" })),
    { delay: TYPING_PAUSE_MS },
  );
}
