/* What the sites of a file can tell about their callees before the program runs. */
import * as t from "@babel/types";
import type { ConstantRead } from "../analysis/file-constants.js";
import type { Names } from "../names.js";
import type { Edit } from "../splice.js";
import { onOneLine, startOf } from "../syntax.js";

export class Callees {
  /** The constants that sites read through a copy, with its name and the place of the first statement that does. */
  private readonly copies = new Map<string, { readonly name: string; firstAt: number }>();

  constructor(
    private readonly names: Names,
    private readonly constants: ReadonlyMap<t.Node, ConstantRead>,
    /** The mentions of each `const f = fn(…)` whose call is just a call of its step. */
    private readonly functions: ReadonlySet<t.Node>,
  ) {}

  /** Whether it names a compiled `fn` at the top of the file. */
  isFunction(callee: t.Node): boolean {
    return this.constants.has(callee) && this.functions.has(callee);
  }

  /** Whether it is very likely an operation. A program may still put anything in its place. */
  isOperation(callee: t.Node): boolean {
    if (!t.isMemberExpression(callee, { computed: false }) || !t.isIdentifier(callee.property)) return false;
    return this.constants.get(callee.object)?.operations.includes(callee.property.name) ?? false;
  }

  /** The quickest name for `read`, if it gives the same value at any time in a call. */
  settledName(read: t.Identifier): string | null {
    const constant = this.constants.get(read);
    if (!constant?.settledIn) return null;
    if (!constant.crossesModules) return read.name;
    const copy = this.copies.get(read.name) ?? { name: this.names.fresh(read.name), firstAt: Infinity };
    copy.firstAt = Math.min(copy.firstAt, startOf(constant.settledIn));
    this.copies.set(read.name, copy);
    return copy.name;
  }

  /** Declares the copies that `settledName` has given out. */
  declareCopies(): Edit[] {
    return [...this.copies].map(([original, { name, firstAt }]) => {
      const copy = t.variableDeclarator(t.identifier(name), t.identifier(original));
      return { node: onOneLine(t.variableDeclaration("const", [copy])), start: firstAt, end: firstAt };
    });
  }
}
