import type { EditorState, Extension } from "@codemirror/state";
import { appearance } from "./appearance.js";
import { LanguageClient } from "./client.js";
import { typeHover } from "./hover.js";
import { typeProblems } from "./problems.js";

const client = new LanguageClient();

/** Types on hover, and type errors in a program that has type syntax. TypeScript is loaded when one is first needed. */
export function typeSupport(): Extension {
  // Tooltips stack in this order, and an error matters more than a type.
  return [typeProblems(client), typeHover(client), appearance()];
}

/** Reads the program as TypeScript, even if it has no type syntax. Rejects if TypeScript is not available. */
export async function typeErrorsIn(state: EditorState): Promise<string[]> {
  const problems = await client.findProblems({ source: state.doc.toString(), isTypeScript: true });
  return problems.map(({ from, message }) => `Line ${state.doc.lineAt(from).number}: ${message}`);
}
