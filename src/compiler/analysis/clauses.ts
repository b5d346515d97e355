/* Finds the objects of clauses that only a handler can see, and makes a record for each clause. */
import type { NodePath } from "@babel/traverse";
import * as t from "@babel/types";
import type { ControlBody } from "./control-bodies.js";
import { definitionOf, generatorOfFn, meansTheSameAt, type Surroundings } from "./definitions.js";
import { holds, isDynamicScope, isLikeAnArrow, isPlainFunction, parametersOf } from "./functions.js";
import { soleGeneratorOf, type ClauseGenerator } from "./generator-clauses.js";
import type { Makers } from "./makers.js";
import { allTails, outlineOf, type Outline, type Tail } from "./tails.js";
import { isExported, unwrapped, valueReferences, withWrappers } from "./uses.js";

/** A clause whose function is known, and would mean the same as an arrow in its object. */
export interface Clause extends Outline {
  readonly operation: string;
  readonly property: t.Node;
  /** Whether the object only names it. */
  readonly isNamed: boolean;
  /** Those after `h`. */
  readonly parameters: readonly t.FunctionParameter[];
  /** Whether `h` is used for anything but the methods that the tails call. */
  readonly needsH: boolean;
  /** The bodies of the controls among its tails. */
  readonly controls: readonly ControlBody[];
  /** The generator of `(x) => gen(function* () { … })`, with the parameters that it would take as an `fn`. */
  readonly generator: ClauseGenerator | null;

  // The passes decide the rest.
  isDirect: boolean;
  isStep: boolean;
}

const INSTALLERS = new Set(["handle", "handleWith", "interpret"]);
const METHODS_OF_H: ReadonlySet<Tail["kind"]> = new Set(["get", "set", "abort", "locally", "control"]);

/** `undefined` unless the object is one of clauses that only handlers see. */
export function clausesOf(
  object: NodePath<t.ObjectExpression>,
  surroundings: Surroundings,
  followsNames: boolean,
): Clause[] | undefined {
  const properties = object.get("properties");
  const keys = properties.flatMap(({ node }) => keyOf(node) ?? []);
  if (new Set(keys).size < properties.length) return undefined;
  const installers = new Set(usesOf(object).map((use) => installerOf(use, surroundings.makers)));
  const takesH = !installers.has("interpret");
  if (installers.size === 0 || installers.has(undefined) || (!takesH && installers.size > 1))
    return undefined;

  return properties.flatMap((property, index): Clause[] => {
    const value = property.isObjectProperty() ? unwrapped(property.get("value")) : property;
    const isNamed = value.isIdentifier();
    const written = !isNamed ? value : followsNames ? definitionOf(value, surroundings.isSure) : undefined;
    if (!written || (isNamed && !meansTheSameAt(written, object))) return [];
    const clause = functionAt(written, surroundings.makers);
    const facts = clause && isSelfContained(clause) && factsOf(clause, object, takesH, surroundings);
    return facts
      ? [
          {
            ...facts,
            operation: keys[index],
            property: property.node,
            isNamed,
            isDirect: false,
            isStep: false,
          },
        ]
      : [];
  });
}

function factsOf(
  clause: NodePath<t.Function>,
  object: NodePath,
  takesH: boolean,
  surroundings: Surroundings,
): (Outline & Pick<Clause, "parameters" | "needsH" | "controls" | "generator">) | undefined {
  const all = parametersOf(clause.node);
  const [h, parameters] = takesH ? [all.at(0), all.slice(1)] : [undefined, all];
  if (h && !t.isIdentifier(h)) return undefined;
  const binding = h && clause.scope.getOwnBinding(h.name);
  if (binding && !binding.constant) return undefined;
  const mentionsOfH = new Set(binding && valueReferences(binding).map(({ node }) => node));
  const outline = outlineOf(clause, { ...surroundings, clause, object, mentionsOfH });
  const tails = allTails(outline.tails);
  // Each of these tails accounts for one mention.
  const methodCalls = tails.filter(({ kind }) => METHODS_OF_H.has(kind));
  const usesH = mentionsOfH.size > 0;
  const passed = usesH ? all : parameters;
  const generator = soleGeneratorOf(clause, passed, surroundings);
  return {
    ...outline,
    generator: generator && { ...generator, parameters: passed, takesH: usesH },
    parameters,
    needsH: methodCalls.length < mentionsOfH.size,
    controls: tails.flatMap((tail) => (tail.kind === "control" ? tail.body : [])),
  };
}

/** A plain function, or the generator in `fn(function* …)`. */
function functionAt(written: NodePath, makers: Makers): NodePath<t.Function> | undefined {
  if (isPlainFunction(written)) return written;
  const generator = generatorOfFn(written, makers);
  return generator && !mayNeedBoxes(generator) ? generator : undefined;
}

/** Whether a second copy of it, as an arrow with more parameters, would mean the same. */
function isSelfContained(clause: NodePath<t.Function>): boolean {
  const { node } = clause;
  if (node.params.some((param) => t.isRestElement(param))) return false;
  if (t.isBlockStatement(node.body) && node.body.directives.length > 0) return false;
  // Each template in the source has an array of strings of its own.
  return (
    isLikeAnArrow(clause) &&
    !holds(node, (each) => isDynamicScope(each) || t.isTaggedTemplateExpression(each))
  );
}

/** The variables that a closure sees change belong to the continuation, which only a compiled generator can arrange. */
function mayNeedBoxes(generator: NodePath<t.Function>): boolean {
  let [hasClosure, hasChange] = [false, false];
  t.traverseFast(generator.node.body, (node) => {
    hasClosure ||= t.isFunction(node) || t.isClass(node);
    hasChange ||=
      t.isAssignmentExpression(node) ||
      t.isUpdateExpression(node) ||
      t.isForXStatement(node) ||
      t.isVariableDeclaration(node, { kind: "var" });
  });
  return hasClosure && hasChange;
}

/** `undefined` unless it is a plain property or method, whose name can be read here. */
export function keyOf(property: t.ObjectExpression["properties"][number]): string | undefined {
  if (t.isSpreadElement(property) || property.computed) return undefined;
  if (t.isObjectMethod(property) && property.kind !== "method") return undefined;
  const { key } = property;
  const name = t.isIdentifier(key) ? key.name : t.isStringLiteral(key) ? key.value : undefined;
  return name === "__proto__" ? undefined : name;
}

/** The object where it stands, or each use of the constant that holds it. */
function usesOf(object: NodePath): NodePath[] {
  const outer = withWrappers(object);
  const { parent, scope } = outer;
  if (!t.isVariableDeclarator(parent) || !t.isIdentifier(parent.id)) return [outer];
  const binding = scope.getBinding(parent.id.name);
  if (binding?.kind !== "const" || isExported(binding)) return [];
  return valueReferences(binding).map(withWrappers);
}

/** The function that takes `argument` as its clauses, if one does. */
function installerOf({ parentPath: call, listKey, key }: NodePath, makers: Makers): string | undefined {
  if (!call?.isCallExpression() || listKey !== "arguments") return undefined;
  const { arguments: args, callee } = call.node;
  if (key !== args.length - 1 || args.length < 3 || args.some((each) => t.isSpreadElement(each)))
    return undefined;
  const name = makers.exportAt(callee, call.scope)?.name ?? "";
  const fewest = name === "handleWith" ? 4 : 3;
  const most = name === "interpret" ? fewest : fewest + 1;
  return INSTALLERS.has(name) && fewest <= args.length && args.length <= most ? name : undefined;
}
