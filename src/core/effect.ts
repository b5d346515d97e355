import type { Operand } from "../machine/kernel/computation.js";
import { isShapedLikeEffect, TWO_COPIES } from "../machine/diagnostics/copies.js";
import { badArgument, requireFunction } from "../machine/diagnostics/checks.js";
import { ArgumentError } from "../machine/diagnostics/errors.js";
import type { EffectOperations } from "../machine/clause-tables.js";
import { sender } from "../machine/steps.js";
import type { AnyEffect, HelperNames, NameOf, OperationNames } from "./types.js";
import { LIBRARY } from "../support/library-mark.js";

export interface Definition extends EffectOperations {
  /** See `declareScoped`. */
  readonly scoped: Set<string>;
  readonly helpers: ((self: Operand) => object) | undefined;
}

const DEFINITION = Symbol();
/** That of the prompt under which each fiber runs. No declared effect has it. */
export const FIBER_EFFECT_ID = 0;

let lastEffectId = FIBER_EFFECT_ID;

/**
 * Makes an effect: an object with a method for each operation. The object is the effect's identity; `name`
 * serves types and messages. `helpers` adds methods that are built from the operations.
 *
 * ```ts
 * interface Amb extends Effect<"Amb"> {
 *   flip(): Eff<boolean, Amb>;
 * }
 * const Amb = effect<Amb>("Amb", ["flip"]);
 * ```
 */
export function effect<S extends AnyEffect>(
  name: NameOf<S>,
  operations: readonly OperationNames<S>[],
  ...[helpers]: [HelperNames<S>] extends [never] ? [] : [helpers: (self: S) => Pick<S, HelperNames<S>>]
): S;
export function effect(name: string, operations: readonly string[], helpers?: Definition["helpers"]): object {
  if (typeof name !== "string") throw badArgument("The name of an effect", "a string", name);
  if (!Array.isArray(operations) || operations.some((op, i) => operations.indexOf(`${op}`) !== i)) {
    throw badArgument(`The operations of ${name}`, "an array of distinct names", operations);
  }
  const definition: Definition = {
    id: ++lastEffectId,
    name,
    isInternal: false,
    ifUnhandled: undefined,
    operations: [...operations],
    noDirectClauses: Array.from(operations, () => null),
    scoped: new Set(),
    helpers,
  };
  const self = Object.fromEntries(
    operations.map((operation, index) => [operation, sender({ effect: definition, name: operation, index })]),
  );
  Object.defineProperty(self, DEFINITION, { value: definition });
  Object.defineProperty(self, LIBRARY, { value: true });
  return Object.assign(self, helpers && requireFunction(helpers, "The helpers of an effect")(self));
}

/** The names of the operations of `effect`, in the order that it was made with. Its helpers are not among them. */
export function operationsOf<S extends AnyEffect>(effect: S): OperationNames<S>[];
export function operationsOf(effect: unknown): string[] {
  return [...definitionOf(effect, "operationsOf").operations];
}

export function definitionOf(effect: Operand, user: string, what?: string): Definition {
  const definition: Definition | undefined = effect?.[DEFINITION];
  if (definition !== undefined) return definition;
  if (isShapedLikeEffect(effect))
    throw new ArgumentError(`The effect given to ${user} belongs to another copy. ${TWO_COPIES}`);
  throw badArgument(what ?? `The first argument of ${user}`, "an effect", effect);
}

/** Gives an effect that no `handle` of the program's is meant to serve the `fix` for its being unhandled. */
export function withFix<S>(made: S, fix: string): S {
  definitionOf(made, "withFix").ifUnhandled = fix;
  return made;
}

/** Marks an effect that the library makes for its own ends, which errors and traces then leave out. */
export function internal<S>(made: S): S {
  definitionOf(made, "internal").isInternal = true;
  return made;
}
