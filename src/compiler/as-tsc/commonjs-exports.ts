/*
 * esbuild's CommonJS exports a new object of getters, and its `import * as` takes a copy. So `exports.x = …` is lost, a test
 * cannot stub an export, and in a cycle a barrel's names never arrive. This rewrites two of esbuild's helpers. Where they
 * stand, `this` is `exports`.
 */
import type { Scope } from "@babel/traverse";
import * as t from "@babel/types";
import { analyse } from "../babel.js";
import { replacing, type Edit } from "../splice.js";
import { endOf, startOf } from "../syntax.js";
import type { Stripped } from "./stripped.js";

interface Export {
  /** As a string literal. */
  readonly key: string;
  readonly value: string;
  readonly kind: "constant" | "variable" | "imported";
}

export function exportsAsTsc(stripped: Stripped): Edit[] {
  const { body } = stripped.file.program;
  // See `asCommonJs` in tools/loader/prologue.ts.
  const block = body.length <= 2 && t.isBlockStatement(body.at(-1)) ? body.length - 1 : undefined;
  const statements = block === undefined ? body : (body[block] as t.BlockStatement).body;
  const [toEsm, toCommonJs] = ["__toESM", "__toCommonJS"].map((name) => helperAmong(statements, name));
  const edits: Edit[] = [];
  if (toEsm) {
    const sharing = "(mod, isNodeMode) => !isNodeMode && mod?.__esModule ? mod : (";
    edits.push(
      replacing(startOf(toEsm), startOf(toEsm), sharing),
      replacing(endOf(toEsm), endOf(toEsm), ")(mod, isNodeMode)"),
    );
  }
  if (!toCommonJs) return edits;

  const program = analyse(stripped.file);
  const { scope } = block === undefined ? program : program.get("body")[block];
  const exports = gettersAmong(statements).map((getter) => exportOf(getter, scope, stripped.code));
  const definitions = exports.map((each) => `__defProp(this, ${each.key}, { ${accessorsOf(each)} }), `);
  const helper = `() => (__defProp(this, "__esModule", { value: true }), ${definitions.join("")}this)`;
  const end = endOf(statements[statements.length - 1]);
  return [
    ...edits,
    replacing(startOf(toCommonJs), endOf(toCommonJs), helper),
    replacing(end, end, `\n${exports.map(settling).join("")}`),
  ];
}

function helperAmong(statements: readonly t.Statement[], name: string): t.Node | undefined {
  for (const statement of statements) {
    if (!t.isVariableDeclaration(statement)) return undefined;
    const [{ id, init }] = statement.declarations;
    if (t.isIdentifier(id, { name }) && t.isArrowFunctionExpression(init)) return init;
  }
  return undefined;
}

/** Those of `__export(a_exports, { key: () => value })`, which is the first statement that declares nothing. */
function gettersAmong(statements: readonly t.Statement[]): t.ObjectProperty[] {
  const call = statements.find((statement) => t.isExpressionStatement(statement))?.expression;
  const getters = t.isCallExpression(call) ? call.arguments[1] : undefined;
  return t.isObjectExpression(getters) ? getters.properties.filter((each) => t.isObjectProperty(each)) : [];
}

function exportOf({ key, value: getter }: t.ObjectProperty, scope: Scope, code: string): Export {
  const name = t.isIdentifier(key) ? key.name : (key as t.StringLiteral).value;
  const { body } = getter as t.ArrowFunctionExpression;
  const binding = t.isIdentifier(body) ? scope.getBinding(body.name) : undefined;
  // Code outside may assign to a `let`, but `var` is also how esbuild holds a default.
  const isVariable = binding?.path.isVariableDeclarator() && binding.kind !== "const" && name !== "default";
  const kind = !binding ? "imported" : binding.constant && !isVariable ? "constant" : "variable";
  return { key: JSON.stringify(name), value: code.slice(startOf(body), endOf(body)), kind };
}

function accessorsOf({ key, value, kind }: Export): string {
  const getter = `enumerable: true, get: () => ${value}`;
  if (kind === "imported") return getter;
  if (kind === "variable") return `${getter}, set: (${value}_) => { ${value} = ${value}_; }`;
  return `${getter}, configurable: true, set: (value) => { __defProp(this, ${key}, { value, writable: true }); }`;
}

/** A constant has accessors only while the file loads. Meanwhile the program may assign to it, or freeze it. */
function settling({ key, value, kind }: Export): string {
  if (kind !== "constant") return "";
  const property = `__getOwnPropDesc(this, ${key})`;
  return `if (${property}?.set && ${property}.configurable) this[${key}] = ${value}; `;
}
