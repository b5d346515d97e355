/* Which objects a call makes for itself, for the warning in runtime/sharing.ts. */
import * as t from "@babel/types";
import type { Occurrence } from "./occurrences.js";
import { bare } from "../syntax.js";

/** The keys that lead from a variable to an object. `null` stands for each element of an array. */
export type Path = (string | null)[];

const MAKING_FUNCTIONS = new Set(["from", "of", "create", "fromEntries", "keys", "values", "entries"]);
const COPYING_METHODS = new Set([
  "slice",
  "concat",
  "map",
  "filter",
  "flat",
  "flatMap",
  "split",
  "toSorted",
  "toReversed",
  "toSpliced",
  "with",
]);

/** The paths that lead to something new in every value that the variable is given. */
export function pathsToMade(occurrences: Occurrence[]): Path[] {
  const values = occurrences.flatMap(({ role, path: { parent, key } }) => {
    if (role !== "declaration" && role !== "write") return [];
    if (t.isVariableDeclarator(parent) && key === "id") return isEmpty(parent.init) ? [] : [parent.init];
    return t.isAssignmentExpression(parent) ? (isEmpty(parent.right) ? [] : [parent.right]) : [null];
  });
  return common(values.map(pathsIn));
}

function isEmpty(value: t.Node | null | undefined): boolean {
  return !value || t.isNullLiteral(value) || t.isIdentifier(value, { name: "undefined" });
}

function common([first = [], ...others]: Path[][]): Path[] {
  return first.filter((path) =>
    others.every((paths) => paths.some((other) => JSON.stringify(other) === JSON.stringify(path))),
  );
}

function under(key: string | null, paths: Path[]): Path[] {
  return paths.map((path) => [key, ...path]);
}

function pathsIn(expression: t.Node | null | undefined): Path[] {
  const node = expression && bare(expression);
  switch (node?.type) {
    case "ArrayExpression":
      return [[], ...under(null, common(node.elements.map(pathsIn)))];
    case "ObjectExpression":
      return [
        [],
        ...node.properties.flatMap((property) =>
          t.isObjectProperty(property, { computed: false }) && t.isIdentifier(property.key)
            ? under(property.key.name, pathsIn(property.value))
            : [],
        ),
      ];
    case "NewExpression":
      // Its traps would see the looking.
      return t.isIdentifier(node.callee, { name: "Proxy" }) ? [] : [[]];
    case "ConditionalExpression":
      return common([pathsIn(node.consequent), pathsIn(node.alternate)]);
    case "CallExpression":
      return pathsInResult(node);
    default:
      return [];
  }
}

function pathsInResult({ callee, arguments: args }: t.CallExpression): Path[] {
  if (t.isIdentifier(callee)) return callee.name === "Array" || callee.name === "structuredClone" ? [[]] : [];
  if (!t.isMemberExpression(callee, { computed: false }) || !t.isIdentifier(callee.property)) return [];
  const {
    object,
    property: { name },
  } = callee;
  if (name === "fill") return pathsIn(object).slice(0, 1);
  const isStatic = t.isIdentifier(object) && (object.name === "Array" || object.name === "Object");
  if (!(isStatic ? MAKING_FUNCTIONS : COPYING_METHODS).has(name)) return [];
  const each = name === "from" ? args[1] : name === "map" ? args[0] : undefined;
  return [[], ...under(null, t.isArrowFunctionExpression(each) ? pathsIn(each.body) : [])];
}
