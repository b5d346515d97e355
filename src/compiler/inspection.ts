/* For the playground: frames that keep all their variables, and say which is which. It is in no public entry. */
import type * as t from "@babel/types";
import type { Variables } from "./analysis/variables.js";
import { endOf, startOf } from "./syntax.js";

/** Its JSON is the field `layout` of a frame. Places are offsets in the source. */
export interface Layout {
  /** A variable has a value at the sites that start from `from` up to `to`. */
  readonly variables: readonly { field: string; name: string; from: number; to: number; isBoxed: boolean }[];
  /** What a `yield*`, or an operand to the left of one, gave. It holds until the end of their statement. */
  readonly results: readonly { field: string; from: number; to: number }[];
}

/** `fieldOf` gives the field in which a variable of the compiled function is saved. */
export function layoutOf(
  { byScope }: Variables,
  results: readonly (readonly [name: string, node: t.Node])[],
  fieldOf: (name: string) => string,
): Layout {
  const variables = [...byScope].flatMap(([scope, declared]) =>
    declared.map(({ name, mirror, sourceName, setAt, isBoxed }) => ({
      field: fieldOf(mirror ?? name),
      name: sourceName,
      from: setAt,
      to: endOf(scope),
      isBoxed,
    })),
  );
  return {
    variables: variables.sort((a, b) => a.from - b.from),
    results: results.map(([name, node]) => ({ field: fieldOf(name), from: startOf(node), to: endOf(node) })),
  };
}
