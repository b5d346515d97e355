/* Which objects a call makes for itself, for the warning in runtime/sharing.ts. */
import type { Binding, NodePath } from "@babel/traverse";
import * as t from "@babel/types";
import { barePath, bindingOf, changesVariableOf, child, children } from "./factories.js";
import { definitionOf, fieldsGivenBy, functionOf, resultsOf } from "./factories.js";
import type { Occurrence, Occurrences } from "./occurrences.js";

/**
 * The keys that lead from a variable to an object. `null` stands for each element of an array. The last may instead name
 * the imported function that has given the object, say that this is a closure with variables of its own, or say that
 * a generator out of sight has returned it.
 */
export type Path = (string | null | Maker | typeof CLOSURE | typeof RETURNED)[];

/** An imported function, or a method of what is imported. */
export interface Maker {
  readonly name: string;
  readonly method?: string;
}

const CLOSURE = false;
const RETURNED = true;

/** The functions that have been entered on the way to an expression, and the constants that have been followed. */
type Trail = readonly NodePath[];

/** Factories that call each other are followed only so far, which bounds the work. */
const LONGEST_TRAIL = 5;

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

export interface Made {
  readonly objects: Path[];
  /** The closures that change a variable of the call that made them, each with its last use. */
  readonly closures: { readonly keys: Path; readonly lastCall: t.Node }[];
}

/** For those variables of `bodies` that hold anything new. It reads other functions, so none may have been rewritten yet. */
export function findMade(bodies: Occurrences[]): Map<Binding, Made> {
  const found = new Map<Binding, Made>();
  for (const [binding, occurrences] of bodies.flatMap((body) => [...body])) {
    const made = madeBy(binding.kind === "param" ? [] : occurrences);
    if (made.objects.length > 0 || made.closures.length > 0) found.set(binding, made);
  }
  return found;
}

function madeBy(occurrences: Occurrence[]): Made {
  const paths = pathsToMade(occurrences);
  const closures = paths.flatMap((path) => {
    const [last, holder] = [path.at(-1), path.slice(0, -1)];
    // What an import gives may be a closure too, which only its text can tell.
    if (last !== CLOSURE && last !== RETURNED && (typeof last !== "object" || last === null)) return [];
    const fields = last === CLOSURE ? [] : [...calledFieldsOf(occurrences)].map((name) => [name]);
    return [[], ...fields].flatMap((field) => {
      const lastCall = lastCallOf(occurrences, [...holder, ...field]);
      const rest = last === CLOSURE ? [] : last === RETURNED ? [last, ...field] : [...field, last];
      return lastCall === null ? [] : [{ keys: [...holder, ...rest], lastCall }];
    });
  });
  return { objects: paths.filter((path) => path.at(-1) !== CLOSURE), closures };
}

function calledFieldsOf(occurrences: Occurrence[]): Set<string> {
  return new Set(
    occurrences.flatMap(({ path: { parent } }) =>
      t.isMemberExpression(parent, { computed: false }) && t.isIdentifier(parent.property)
        ? parent.property.name
        : [],
    ),
  );
}

/** What is new in the value of `expression`, apart from what variables hold. */
export function madeIn(expression: NodePath): Made {
  return madeAt(pathsIn(expression, []), expression.node);
}

/** What is new in `result`, which `factory` returns. */
export function madeInResult(result: NodePath, factory: NodePath): Made {
  return madeAt(pathsIn(result, [factory]), result.node);
}

/** Whether all that it says is that some generator has returned the value. */
export function isOnlyReturned([first]: Path): boolean {
  return first === RETURNED;
}

function madeAt(paths: Path[], node: t.Node): Made {
  return {
    objects: paths.filter((path) => path.at(-1) !== CLOSURE),
    closures: paths.flatMap((path) =>
      path.at(-1) === CLOSURE ? [{ keys: path.slice(0, -1), lastCall: node }] : [],
    ),
  };
}

/** The paths that lead to something new in every value that the variable is given. */
function pathsToMade(occurrences: Occurrence[]): Path[] {
  const values = occurrences.flatMap(({ role, path: { parentPath, key } }) => {
    if (role !== "declaration" && role !== "write") return [];
    if (parentPath?.isVariableDeclarator() && key === "id") return [child(parentPath, "init")];
    return [parentPath?.isAssignmentExpression() ? child(parentPath, "right") : null];
  });
  const given = values.filter((value) => value === null || !isEmpty(value.node));
  const whole = common(given.map((value) => pathsIn(value, [])));
  return occurrences.some(({ role }) => role === "write")
    ? whole
    : [...whole, ...pathsByPattern(occurrences)];
}

/** For `const { key } = made`. */
function pathsByPattern(occurrences: Occurrence[]): Path[] {
  const property = occurrences.find(({ role }) => role === "declaration")?.path.parentPath;
  const declarator = property?.parentPath?.parentPath;
  if (!property?.isObjectProperty({ computed: false }) || !declarator?.isVariableDeclarator()) return [];
  const { key } = property.node;
  const paths = pathsIn(child(declarator, "init"), []);
  return paths.filter(([first]) => t.isIdentifier(key) && first === key.name).map((path) => path.slice(1));
}

/** The last place at which the variable's closure at `keys` may be called or passed on, or the loop around that. */
function lastCallOf(occurrences: Occurrence[], keys: Path): t.Node | null {
  const declared = occurrences.find(({ role }) => role === "declaration")?.path;
  let last: t.Node | null = null;
  for (const { role, path } of occurrences) {
    if (role === "declaration" || role === "write") continue;
    let use: NodePath | null = path;
    for (const key of keys) {
      const outer: NodePath | null = use?.parentPath ?? null;
      const isThatField: boolean | undefined =
        outer?.isMemberExpression() && t.isIdentifier(outer.node.property, { name: `${key}` });
      use = isThatField ? outer : null;
    }
    if (!use?.parentPath?.isCallExpression()) continue;
    const loop = use.getAncestry().findLast((outer) => outer.isLoop() && !declared?.isDescendant(outer));
    const { node } = loop ?? use.parentPath;
    if ((node.end ?? 0) > (last?.end ?? 0)) last = node;
  }
  return last;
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

function pathsIn(expression: NodePath | null | undefined, trail: Trail): Path[] {
  if (!expression?.node) return [];
  const path = barePath(expression);
  const inside = (inner: NodePath): Path[] => pathsIn(inner, trail);
  if (path.isFunction()) return changesItsFactory(path, trail) ? [[CLOSURE]] : [];
  switch (path.node.type) {
    case "ArrayExpression":
      return [[], ...under(null, common(children(path, "elements").map(inside)))];
    case "ObjectExpression":
      return [
        [],
        ...children(path, "properties").flatMap((property) => {
          const { node } = property;
          if (!t.isObjectMember(node, { computed: false }) || !t.isIdentifier(node.key)) return [];
          return under(node.key.name, inside(t.isObjectProperty(node) ? child(property, "value") : property));
        }),
      ];
    case "NewExpression":
      // Its traps would see the looking.
      return t.isIdentifier(path.node.callee, { name: "Proxy" })
        ? []
        : [[], ...fieldsGivenBy(path).flatMap(([field, argument]) => under(field, inside(argument)))];
    case "ConditionalExpression":
      return common([inside(child(path, "consequent")), inside(child(path, "alternate"))]);
    case "CallExpression":
      return pathsInResult(path, trail);
    case "YieldExpression": {
      const operand = path.node.argument && barePath(child(path, "argument"));
      if (!operand) return [];
      const callee = operand.isCallExpression() ? child(operand, "callee") : operand;
      const factory = functionOf(callee, true);
      return factory === null && isOutOfSight(callee) ? [[RETURNED]] : pathsFrom(factory, trail);
    }
    case "Identifier":
      return isOfFactory(bindingOf(path), trail) && trail.length < LONGEST_TRAIL
        ? pathsIn(definitionOf(path), [...trail, path])
        : [];
    default:
      return [];
  }
}

/** Whether it may be a generator of another file, or a method. `E.op` is left out, because operations are so common. */
function isOutOfSight(callee: NodePath): boolean {
  if (!callee.isMemberExpression()) return callee.isIdentifier();
  const owner = child(callee, "object");
  return owner.isThisExpression() || !!bindingOf(owner)?.path.isImportNamespaceSpecifier();
}

function factoryIn(trail: Trail): NodePath | undefined {
  return trail.findLast((step) => step.isFunction());
}

function isOfFactory(binding: Binding | undefined, trail: Trail): boolean {
  const factory = factoryIn(trail);
  return factory !== undefined && binding?.scope.getFunctionParent()?.block === factory.node;
}

function changesItsFactory(closure: NodePath, trail: Trail): boolean {
  const factory = factoryIn(trail);
  const isMade = (name: NodePath): boolean => pathsIn(name, trail).some((path) => path.length === 0);
  return factory !== undefined && changesVariableOf(closure, factory, isMade);
}

function pathsFrom(factory: NodePath<t.Function> | null, trail: Trail): Path[] {
  if (factory === null || trail.length >= LONGEST_TRAIL || trail.includes(factory)) return [];
  const results = resultsOf(factory).filter(({ node }) => !isEmpty(node));
  return common(results.map((result) => pathsIn(result, [...trail, factory])));
}

/** Inside a factory a name may mean something else than it does in the frame, so there it does not count. */
function isImported(name: NodePath, trail: Trail): boolean {
  return trail.length === 0 && bindingOf(name)?.kind === "module";
}

function pathsInResult(call: NodePath, trail: Trail): Path[] {
  const target = child(call, "callee");
  const callee = target.node;
  const factory = functionOf(target, false);
  if (factory !== null) return pathsFrom(factory, trail);
  if (t.isIdentifier(callee)) {
    if (callee.name === "Array" || callee.name === "structuredClone") return [[]];
    return isImported(target, trail) ? [[{ name: callee.name }]] : [];
  }
  if (!t.isMemberExpression(callee, { computed: false }) || !t.isIdentifier(callee.property)) return [];
  const {
    object,
    property: { name },
  } = callee;
  const isOfImport = t.isIdentifier(object) && isImported(child(target, "object"), trail);
  if (isOfImport && !COPYING_METHODS.has(name)) return [[{ name: object.name, method: name }]];
  if (name === "fill") return pathsIn(child(target, "object"), trail).slice(0, 1);
  const isStatic = t.isIdentifier(object) && (object.name === "Array" || object.name === "Object");
  if (!(isStatic ? MAKING_FUNCTIONS : COPYING_METHODS).has(name)) return [];
  const args = children(call, "arguments");
  const each = name === "from" ? args[1] : name === "map" ? args[0] : undefined;
  return [[], ...under(null, each ? pathsFrom(functionOf(each, false), trail) : [])];
}
