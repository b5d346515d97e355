/* For the playground: frames that keep all their variables, and the results of their sites. It is in no public entry. */
import type * as t from "@babel/types";
import { endOf, startOf } from "./syntax.js";

/** Its JSON is the field `layout` of a frame. Places are offsets in the source. */
export interface Layout {
  /** What a `yield*`, or an operand to the left of one, gave. It holds until the end of their statement. */
  readonly results: readonly { field: string; from: number; to: number }[];
}

/** `fieldOf` gives the field in which a variable of the compiled function is saved. */
export function layoutOf(
  results: readonly (readonly [name: string, node: t.Node])[],
  fieldOf: (name: string) => string,
): Layout {
  return {
    results: results.map(([name, node]) => ({ field: fieldOf(name), from: startOf(node), to: endOf(node) })),
  };
}
