import type { EditorState, Extension } from "@codemirror/state";
import { appearance } from "./appearance.js";
import { LanguageClient } from "./client.js";
import { typeHover } from "./hover.js";
import { problemsIn, typeProblems } from "./problems.js";

const client = new LanguageClient();

/** Types on hover, and type errors in a program that has type syntax. TypeScript is loaded when one is first needed. */
export function typeSupport(): Extension {
  // Tooltips stack in this order, and an error matters more than a type.
  return [typeProblems(client), typeHover(client), appearance()];
}

export async function typeErrorsIn(state: EditorState): Promise<string[]> {
  const problems = await problemsIn(client, state);
  return problems.map(({ from, message }) => `Line ${state.doc.lineAt(from).number}: ${message}`);
}
