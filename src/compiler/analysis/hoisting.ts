/* Jest and Vitest move the calls that make mocks above a file's imports, and so above all that the compiler adds. */
import * as t from "@babel/types";

export interface Hoisting {
  /** The `vi` of `vi.hoisted(...)`, if the file has such a call. */
  readonly vitest: string | null;
}

/** `null` if the file gives no function to a call that is moved. */
export function hoistingIn(program: t.Program): Hoisting | null {
  const runners = new Set(["jest", "vi", "vitest", ...importedFromJest(program)]);
  let hoisting: Hoisting | null = null;
  t.traverseFast(program, (node) => {
    if (!t.isCallExpression(node) || !t.isMemberExpression(node.callee)) return;
    const { object, property } = node.callee;
    const isHoisted = t.isIdentifier(property, { name: "hoisted" });
    if (!isHoisted && !(t.isIdentifier(property, { name: "mock" }) && node.arguments.length > 1)) return;
    const runner = firstNameIn(object);
    if (!runners.has(runner)) return;
    if (isHoisted) hoisting = { vitest: runner };
    else hoisting ??= { vitest: null };
  });
  return hoisting;
}

/** Tells the calls on Jest's object under any name that the file imports it by. Jest moves them only if they keep their shape. */
export function jestCallsIn(program: t.Program): (node: t.Node) => boolean {
  const names = importedFromJest(program);
  return (node) =>
    t.isCallExpression(node) && t.isMemberExpression(node.callee) && names.includes(firstNameIn(node));
}

function importedFromJest({ body }: t.Program): string[] {
  return body.flatMap((statement) =>
    t.isImportDeclaration(statement) && statement.source.value === "@jest/globals"
      ? statement.specifiers.map(({ local }) => local.name)
      : [],
  );
}

/** Jest's calls can be chained. */
function firstNameIn(node: t.Node): string {
  if (t.isCallExpression(node)) return firstNameIn(node.callee);
  if (t.isMemberExpression(node)) return firstNameIn(node.object);
  return t.isIdentifier(node) ? node.name : "";
}
