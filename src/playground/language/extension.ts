import type { Extension } from "@codemirror/state";
import { appearance } from "./appearance.js";
import { LanguageClient } from "./client.js";
import { typeHover } from "./hover.js";
import { typeProblems } from "./problems.js";

/** Types on hover, and type errors in a program that has type syntax. TypeScript is loaded when one is first needed. */
export function typeSupport(): Extension {
  const client = new LanguageClient();
  // Tooltips stack in this order, and an error matters more than a type.
  return [typeProblems(client), typeHover(client), appearance()];
}
