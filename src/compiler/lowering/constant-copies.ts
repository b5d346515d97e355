/* Private copies of the constants that a file imports or exports: see passes/settled-owners.ts. */
import * as t from "@babel/types";
import type { ConstantRead } from "../analysis/file-constants.js";
import type { Names } from "../names.js";
import type { Edit } from "../splice.js";
import { onOneLine, startOf } from "../syntax.js";

export class ConstantCopies {
  /** For each constant, the name of its copy and the place of the first statement that reads it. */
  private readonly copies = new Map<string, { readonly name: string; firstAt: number }>();

  constructor(private readonly names: Names) {}

  /** The quickest name for a constant. */
  nameFor(original: string, { crossesModules, settledIn }: ConstantRead): string {
    if (!crossesModules || !settledIn) return original;
    const copy = this.copies.get(original) ?? { name: this.names.fresh(original), firstAt: Infinity };
    copy.firstAt = Math.min(copy.firstAt, startOf(settledIn));
    this.copies.set(original, copy);
    return copy.name;
  }

  /** Declares the copies that `nameFor` has given out. */
  declarations(): Edit[] {
    return [...this.copies].map(([original, { name, firstAt }]) => {
      const copy = t.variableDeclarator(t.identifier(name), t.identifier(original));
      return { node: onOneLine(t.variableDeclaration("const", [copy])), start: firstAt, end: firstAt };
    });
  }
}
