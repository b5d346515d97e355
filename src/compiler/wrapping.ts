/* Puts calls of helpers around the user's expressions, in the code that is printed again and in the text that stays. */
import * as t from "@babel/types";
import type { Helper, Names } from "./names.js";
import type { Edit } from "./splice.js";
import { endOf, isTypeOnly, spanning, startOf } from "./syntax.js";

/** `helper(expression, ...strings)`. */
export type Wrapper = readonly [helper: Helper, ...strings: string[]];

/** Says what to put around `node`, if anything. `ancestors` ends with its parent. */
export type WrapperOf = (node: t.Node, ancestors: readonly t.Node[]) => Wrapper | undefined;

/** Changes the nodes that `edits` will print, and gives the further edits for the rest of the file. */
export function wrap(file: t.File, edits: readonly Edit[], names: Names, wrapperOf: WrapperOf): Edit[] {
  const printed = new Set(edits.map(({ node }) => node));
  const added: Edit[] = [];
  const ancestors: t.Node[] = [];
  // Made last, so that `wrapperOf` sees only what the user wrote.
  const changes: (() => void)[] = [];

  function visit(holder: object, key: string | number, isPrinted: boolean): void {
    const node: unknown = Reflect.get(holder, key);
    if (Array.isArray(node)) return node.forEach((_, index) => visit(node, index, isPrinted));
    if (!t.isNode(node) || isTypeOnly(node)) return;
    const [helper, ...strings] = (t.isExpression(node) && wrapperOf(node, ancestors)) || [];
    const [start, end] = [startOf(node), endOf(node)];
    if (helper && !isPrinted) added.push({ node: names.helper(helper), start, end: start, after: "(" });
    ancestors.push(node);
    for (const child of t.VISITOR_KEYS[node.type] ?? []) visit(node, child, isPrinted || printed.has(node));
    ancestors.pop();
    if (helper === undefined) return;
    if (!isPrinted) {
      const after = `${strings.map((text) => `, ${JSON.stringify(text)}`).join("")})`;
      return void added.push({ node: null, start: end, end, after });
    }
    changes.push(() => {
      const call = names.call(
        helper,
        Reflect.get(holder, key),
        ...strings.map((text) => t.stringLiteral(text)),
      );
      Reflect.set(holder, key, spanning(call, node));
      spanning(call.callee, { ...node, end: start });
    });
  }

  visit(file, "program", false);
  for (const change of changes) change();
  return added;
}
