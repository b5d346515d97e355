import * as t from "@babel/types";
import { parseFile } from "./parse.js";
import { replacing, splice, type Edit } from "./splice.js";
import { endOf, startOf } from "./syntax.js";

/**
 * Istanbul writes `const BASE = (counter++, 400)`, from which tsc can no longer work out the members of an enum. This counts
 * before the declaration instead.
 */
export function keepConstants(instrumented: string, filename: string): ReturnType<typeof splice> | undefined {
  const edits: Edit[] = [];
  t.traverseFast(parseFile(instrumented, filename).file, (node) => {
    if (!t.isProgram(node) && !t.isBlockStatement(node) && !t.isTSModuleBlock(node)) return;
    for (const statement of node.body) {
      const declaration = t.isExportNamedDeclaration(statement) ? statement.declaration : statement;
      if (!t.isVariableDeclaration(declaration, { kind: "const" })) continue;
      for (const { init } of declaration.declarations) {
        if (!t.isSequenceExpression(init)) continue;
        const [counter, value] = init.expressions;
        const text = instrumented.slice(startOf(counter), endOf(counter));
        if (!/^cov_\w+\(\)\.s\[\d+\]\+\+$/.test(text)) continue;
        edits.push(
          replacing(startOf(statement), startOf(statement), `${text}; `),
          replacing(startOf(counter), startOf(value), ""),
        );
      }
    }
  });
  return edits.length > 0 ? splice(instrumented, filename, edits) : undefined;
}
