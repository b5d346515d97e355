import type * as t from "@babel/types";
import { analyse } from "../babel.js";
import { sureNamesIn } from "./sure-names.js";
import { endOf, isTypeOnly, runsInOrder, startOf } from "../syntax.js";

/** The reads of the file's own constants that come after those are set, and so may be made at any earlier time in a call. */
export function readsOfFileConstants(file: t.File): Set<t.Node> {
  const reads = new Set<t.Node>();
  const isSure = sureNamesIn(file);
  for (const { kind, path, referencePaths } of Object.values(analyse(file).scope.bindings)) {
    if (kind !== "const" || isTypeOnly(path.parent)) continue;
    for (const read of referencePaths.filter(isSure)) {
      const statement = read.find((each) => each.parent === file.program)?.node;
      if (statement && runsInOrder(statement) && endOf(path.node) <= startOf(statement)) reads.add(read.node);
    }
  }
  return reads;
}
