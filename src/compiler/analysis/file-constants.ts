import type { Binding } from "@babel/traverse";
import * as t from "@babel/types";
import { analyse } from "../babel.js";
import { hoistingIn } from "./hoisting.js";
import { sureNamesIn } from "./sure-names.js";
import { isExported } from "./uses.js";
import { bare, endOf, isTypeOnly, runsInOrder, startOf } from "../syntax.js";

/** A read of a constant that the file declares at its top, or imports from this package. */
export interface ConstantRead {
  /** The statement of the file that holds the read, if the constant is set before that runs. */
  readonly settledIn: t.Node | null;
  /** Whether it is imported or exported. V8 loads and checks such a constant at each use, and folds any other away. */
  readonly crossesModules: boolean;
  /** The names in `const E = effect("E", [...])`. They are a hint only: `effect` is known by its name. */
  readonly operations: readonly string[];
}

export function readsOfFileConstants(file: t.File): Map<t.Node, ConstantRead> {
  const reads = new Map<t.Node, ConstantRead>();
  // Its statements will not run in the order in which they stand.
  if (hoistingIn(file.program)) return reads;
  const isSure = sureNamesIn(file);
  for (const binding of Object.values(analyse(file).scope.bindings)) {
    const { kind, path, referencePaths } = binding;
    const isImported = isOurExport(binding);
    if ((kind !== "const" && !isImported) || isTypeOnly(path.parent)) continue;
    const constant = { crossesModules: isImported || isExported(binding), operations: operationsOf(binding) };
    for (const read of referencePaths.filter(isSure)) {
      const statement = read.find((each) => each.parent === file.program)?.node;
      const isSettled = statement && runsInOrder(statement) && endOf(path.node) <= startOf(statement);
      reads.set(read.node, { ...constant, settledIn: isSettled ? statement : null });
    }
  }
  return reads;
}

function isOurExport({ path: { node, parent } }: Binding): boolean {
  return t.isImportSpecifier(node) && t.isImportDeclaration(parent) && parent.source.value === "eff-vm";
}

function operationsOf({ path: { node } }: Binding): string[] {
  const made = t.isVariableDeclarator(node) && node.init && bare(node.init);
  if (!made || !t.isCallExpression(made) || !t.isIdentifier(made.callee, { name: "effect" })) return [];
  const names = made.arguments.length > 1 && bare(made.arguments[1]);
  if (!names || !t.isArrayExpression(names)) return [];
  return names.elements.flatMap((name) => (t.isStringLiteral(name) ? name.value : []));
}
