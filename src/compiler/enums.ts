/*
 * tsc works out the members of an enum from constants, as in `const BASE = 400; enum Code { NotFound = BASE, Gone }`.
 * Two of the tools that we use would silently lose those values.
 */
import * as t from "@babel/types";
import { parseFile } from "./parse.js";
import { splice, type Edit } from "./splice.js";
import { endOf, startOf } from "./syntax.js";

type Spliced = ReturnType<typeof splice>;

/** What esbuild writes for a member that it takes for a number: `E[E["key"] = value] = "key"`. */
interface Member {
  readonly whole: t.Node;
  readonly forwards: t.AssignmentExpression;
}

/** esbuild knows only literals. After any other member it gives `void 0`, and it maps a string back to its key. */
export function completeEnums(code: string): Spliced | undefined {
  const edits: Edit[] = [];
  const textOf = (node: t.Node): string => code.slice(startOf(node), endOf(node));
  t.traverseFast(parseFile(code, "stripped.js").file, (node) => {
    if (!t.isCallExpression(node) || !t.isArrowFunctionExpression(node.callee)) return;
    const { params, body } = node.callee;
    if (!t.isIdentifier(params[0]) || !t.isBlockStatement(body)) return;
    const { name } = params[0];
    let previous: Member | undefined;
    for (const statement of body.body) {
      const member = memberOf(statement, name);
      if (member !== undefined) {
        const { whole, forwards } = member;
        const { left, right: value } = forwards;
        if (t.isUnaryExpression(value, { operator: "void" }) && previous)
          edits.push(replacing(startOf(value), endOf(value), `${textOf(previous.forwards.left)} + 1`));
        else if (!t.isNumericLiteral(value)) {
          const backwards = `${name}[${textOf(left)}]${code.slice(endOf(forwards) + 1, endOf(whole))}`;
          edits.push(
            replacing(startOf(whole), startOf(forwards), "if (typeof ("),
            replacing(endOf(forwards), endOf(whole), `) !== "string") ${backwards}`),
          );
        }
      }
      previous = member;
    }
  });
  return edits.length > 0 ? splice(code, "stripped.js", edits) : undefined;
}

function memberOf(statement: t.Statement, name: string): Member | undefined {
  const setsKey = (node: t.Node): node is t.AssignmentExpression & { left: t.MemberExpression } =>
    t.isAssignmentExpression(node, { operator: "=" }) &&
    t.isMemberExpression(node.left, { computed: true }) &&
    t.isIdentifier(node.left.object, { name });
  if (!t.isExpressionStatement(statement)) return undefined;
  const whole = statement.expression;
  if (!setsKey(whole) || !setsKey(whole.left.property)) return undefined;
  return t.isStringLiteral(whole.right) ? { whole, forwards: whole.left.property } : undefined;
}

/** Istanbul writes `const BASE = (counter++, 400)`, which is no constant. This counts before the declaration instead. */
export function keepConstants(instrumented: string, filename: string): Spliced | undefined {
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

function replacing(start: number, end: number, text: string): Edit {
  return { node: null, start, end, before: text };
}
