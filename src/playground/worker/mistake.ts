import type { Range } from "../messages.js";

/** An error of the playground's own, which knows its place in the source. */
export class Mistake extends Error {
  readonly range: Range;

  constructor(reason: string, { line, range }: { readonly line: number; readonly range: Range }) {
    super(`Line ${line}: ${reason}`);
    this.range = range;
  }
}
