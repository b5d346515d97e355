/*
 * Note [Coverage]
 *
 * V8 counts how often each block runs, and coverage tools map the ends of the block to the source. The blocks of a
 * step are not the user's: they steer resumptions, and most never run. So for coverage they are left out of the map.
 *
 * In their place, the step notes each stretch of the user's code that it reaches. When the process exits, a function
 * at the end of the file enters one block for each that was. Those blocks are mapped, so V8 reports the rest as missed.
 */
import * as t from "@babel/types";
import type { Names } from "../names.js";
import { assignment, contains, endOf, placed, spanning, startOf } from "../syntax.js";

export class Coverage {
  private readonly stretches: t.BlockStatement[] = [];

  constructor(private readonly names: Names) {}

  /** Notes that `node` has been reached. */
  reach(node: t.Node): t.Expression {
    return this.note(spanning(t.blockStatement([]), node));
  }

  /** Notes that control has gone on from `before`, to the statements up to `last`. */
  pass(before: t.Node, last: t.Node): t.Expression {
    const loc = before.loc && last.loc && { ...last.loc, start: before.loc.end };
    return this.note(spanning(t.blockStatement([]), { ...last, start: before.end, loc }));
  }

  /** V8 reports a function that was never called by itself, so this stretch only hides those inside it. */
  enter(body: t.Node): t.Expression {
    return this.note(spanning(t.blockStatement([]), { ...body, loc: null }));
  }

  /** What goes before the file's first statement. */
  start(): t.Statement {
    const flags = this.names.call("reportAtExit", this.names.local("report"));
    return t.variableDeclaration("var", [t.variableDeclarator(this.names.local("reached"), flags)]);
  }

  /** What goes after the `last`. Blocks nest as their stretches do, so that V8 reports only the outermost miss. */
  report(last: t.Node): t.Statement {
    // Node needs a place for the end of the module, and takes the count of a function from its first mapped block.
    const loc = last.loc && { ...last.loc, start: { ...last.loc.end, column: last.loc.end.column - 1 } };
    const all = Object.assign(t.blockStatement([]), { loc });
    const open: t.BlockStatement[] = [];
    const inOrder = [...this.stretches.entries()].sort(
      ([, a], [, b]) => startOf(a) - startOf(b) || endOf(b) - endOf(a),
    );
    for (const [index, block] of inOrder) {
      while (open.length > 0 && !contains(open[open.length - 1], block)) open.pop();
      (open.at(-1) ?? all).body.push(t.ifStatement(this.flag(index), block));
      open.push(block);
    }
    return placed(t.functionDeclaration(this.names.local("report"), [], all), all);
  }

  private note(stretch: t.BlockStatement): t.Expression {
    return assignment(this.flag(this.stretches.push(stretch) - 1), t.booleanLiteral(true));
  }

  private flag(index: number): t.MemberExpression {
    return t.memberExpression(this.names.local("reached"), t.numericLiteral(index), true);
  }
}

/** Babel maps a node with no place to that of the node before it, but one with a place with no line to nothing. */
export function unmapNewCode(root: t.Node): void {
  t.traverseFast(root, (node) => {
    if (!node.loc) Reflect.set(node, "loc", { start: {}, end: {} });
  });
}
