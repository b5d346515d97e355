/* The record of the function that a clause gives to `h.control` or `h.control0`. */
import type { NodePath } from "@babel/traverse";
import * as t from "@babel/types";
import { continuationUseIn, UNKNOWN_USE, type ContinuationUse } from "./continuation-use.js";
import { definitionOf, generatorOfFn, meansTheSameAt, type Surroundings } from "./definitions.js";
import {
  barePath,
  isLikeAnArrow,
  isPlainFunction,
  operandOf,
  parametersOf,
  soleResultOf,
  withAssertions,
} from "./functions.js";
import { mentionsOfVariable } from "./occurrences.js";
import { takesOnlyOperands } from "./survey.js";
import { bare, fitsInOperands, isConstant } from "../syntax.js";

export interface ControlBody {
  /** True for `control`, and false for `control0`. */
  readonly keepsPrompt: boolean;
  /** Its name, unless it is written in place. */
  readonly name: t.Identifier | null;
  /** What becomes of `k`, in the body or in the `fn` that it passes `k` on to. */
  readonly use: ContinuationUse;
  /** The generator that gets `k`, if it will be compiled to a step that has `k` as its first operand. */
  readonly step: t.Function | null;
  /** The parts of a body `(k) => f(k, y)`. */
  readonly passingOn: { readonly function: t.Function; readonly call: t.CallExpression } | null;
  /** The parts of a body `(k) => pure(data)`, where making `data` can run no code. */
  readonly packing: { readonly function: t.Function; readonly data: t.Expression } | null;

  // The passes decide the rest.
  runsBeforeCapture: boolean;
  takesSlice: boolean;
  isHandedOut: boolean;
}

/** Where a control is: in `clause`, whose direct form will be written in `object`. */
export interface ClausePlace extends Surroundings {
  readonly clause: NodePath<t.Function>;
  readonly object: NodePath;
}

type Facts = Pick<ControlBody, "use" | "step" | "passingOn" | "packing">;

const NOTHING_KNOWN: Facts = { use: UNKNOWN_USE, step: null, passingOn: null, packing: null };

export function controlBodyAt(
  argument: NodePath | undefined,
  keepsPrompt: boolean,
  place: ClausePlace,
): ControlBody {
  const written = argument && barePath(argument);
  const name = written?.isIdentifier() ? written : undefined;
  const definition = name ? definitionOf(name, place.isSure) : written;
  return {
    keepsPrompt,
    name: name?.node ?? null,
    ...(definition ? factsOf(definition, name, place) : NOTHING_KNOWN),
    runsBeforeCapture: false,
    takesSlice: false,
    isHandedOut: false,
  };
}

function factsOf(definition: NodePath, name: NodePath | undefined, place: ClausePlace): Facts {
  // The parameters of the clause are in reach only of a body that is written in place.
  const reach = name ? definition : place.clause;
  if (!isPlainFunction(definition)) {
    const generator = compiledGeneratorOf(definition, place);
    if (!generator) return NOTHING_KNOWN;
    const { use, step } = factsOfGenerator(generator);
    // A bundler's `__name(…)` round the generator stays, and has to be given a function.
    const isBare = withAssertions(generator).parent === definition.node;
    return {
      use,
      step: isBare || name ? step : null,
      passingOn: null,
      packing: packingIn(generator, reach, place),
    };
  }
  return (
    passingOnIn(definition, name, place) ?? {
      ...NOTHING_KNOWN,
      use: continuationUseIn(definition),
      packing: packingIn(definition, reach, place),
    }
  );
}

function compiledGeneratorOf(call: NodePath, place: Surroundings): NodePath<t.Function> | undefined {
  const generator = generatorOfFn(call, place.makers);
  return generator && !place.isRefused(generator.node) ? generator : undefined;
}

function factsOfGenerator(generator: NodePath<t.Function>): Pick<Facts, "use" | "step"> {
  return {
    use: continuationUseIn(generator),
    step: takesOnlyOperands(generator.node) ? generator.node : null,
  };
}

/** For `(k) => f(k, y, z)`, if that is all that is done with `k`, and `f` is an `fn` of this file. */
function passingOnIn(
  f: NodePath<t.Function>,
  name: NodePath | undefined,
  place: ClausePlace,
): Facts | undefined {
  const [[k, ...others], call] = [parametersOf(f.node), soleResultOf(f)];
  if (!t.isIdentifier(k) || others.length > 0 || !call?.isCallExpression() || !isLikeAnArrow(f))
    return undefined;
  const args = call.node.arguments.map(bare);
  const mentions = mentionsOfVariable(k, f);
  if (!fitsInOperands(args) || mentions.length !== 1 || mentions[0].node !== args[0]) return undefined;
  // A named body is copied into the clause. A copy of more than names and literals might hold that clause again.
  const isSimple = args.every((argument) => t.isIdentifier(argument) || isConstant(argument));
  if (name && !(isSimple && meansTheSameAt(f, name) && meansTheSameAt(f, place.object))) return undefined;
  const callee = definitionOf(barePath(call.get("callee")), place.isSure);
  const generator = callee && compiledGeneratorOf(callee, place);
  return (
    generator && {
      ...factsOfGenerator(generator),
      passingOn: { function: f.node, call: call.node },
      packing: null,
    }
  );
}

function packingIn(f: NodePath<t.Function>, reach: NodePath, { makers }: Surroundings): Facts["packing"] {
  const result = soleResultOf(f);
  if (!result || !parametersOf(f.node).every((param) => t.isIdentifier(param)) || !isLikeAnArrow(f))
    return null;
  const packed = (data: NodePath): Facts["packing"] =>
    data.isExpression() && isInert(data, reach) ? { function: f.node, data: data.node } : null;
  let call = result;
  if (f.node.generator) {
    const operand = operandOf(result);
    if (!operand) return packed(result);
    call = operand;
  }
  if (!call.isCallExpression() || call.node.arguments.length !== 1) return null;
  const packing = packed(call.get("arguments")[0]);
  return packing && makers.exportAt(call.node.callee, call.scope)?.name === "pure" ? packing : null;
}

/** Whether it is made only of literals, and of the parameters of `reach` and of the functions in it. Reading one cannot fail. */
function isInert(expression: NodePath<t.Node | null>, reach: NodePath): boolean {
  if (!expression.hasNode()) return false;
  const path = barePath(expression);
  if (path.isArrayExpression()) return path.get("elements").every((item) => isInert(item, reach));
  if (path.isObjectExpression()) {
    return path
      .get("properties")
      .every((each) => each.isObjectProperty({ computed: false }) && isInert(each.get("value"), reach));
  }
  const binding = path.isIdentifier() ? path.scope.getBinding(path.node.name) : undefined;
  return isConstant(path.node) || (binding?.kind === "param" && binding.path.isDescendant(reach));
}
