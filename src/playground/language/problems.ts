import { linter, type Diagnostic } from "@codemirror/lint";
import type { Extension } from "@codemirror/state";
import type { LanguageClient } from "./client.js";
import { programOf } from "./program.js";

const TYPING_PAUSE_MS = 400;

/** Underlines type errors. `linter` drops an answer if the program was edited while it waited. */
export function typeProblems(client: LanguageClient): Extension {
  return linter(
    async ({ state }): Promise<Diagnostic[]> => {
      const program = programOf(state);
      if (!program.isTypeScript) return [];
      // The hover is where a failure is told.
      const problems = await client.findProblems(program).catch(() => []);
      return problems.map((problem) => ({ ...problem, severity: "error" }));
    },
    { delay: TYPING_PAUSE_MS },
  );
}
