import * as t from "@babel/types";
import { onOneLine } from "./syntax.js";

const MAX_LEVELS = 24;

/** Has deeply nested code printed on one line. Its indentation would grow with the square of its depth. */
export function limitIndentation(root: t.Node): void {
  let level = 0;
  const indents = (node: t.Node): boolean =>
    t.isBlock(node) || t.isSwitchStatement(node) || t.isObjectExpression(node) || t.isClassBody(node);
  t.traverse(root, {
    enter(node) {
      if (indents(node) && ++level === MAX_LEVELS) onOneLine(node);
    },
    exit(node) {
      if (indents(node)) level--;
    },
  });
}
