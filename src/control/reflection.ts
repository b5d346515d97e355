import { effect, handle, pure, type Eff, type Effect, type Without } from "../core/index.js";
import { withRow } from "../effects/support/retyped.js";
import { badArgument, notMadeHere, requireFunction } from "../machine/diagnostics/checks.js";

/** Describes a generic type: `interface Arrays extends Shape { readonly wrapped: this["item"][] }`. */
export interface Shape {
  readonly item: unknown;
  readonly wrapped: unknown;
}

/** The type that `F` describes, with items of type `A`. */
export type Wrapped<F extends Shape, A> = (F & { readonly item: A })["wrapped"];

/** `bind` is given an effectful `next`, so that other effects pass through and no JavaScript stack builds up. */
export interface MonadOperations<F extends Shape> {
  unit<A>(value: A): Wrapped<F, A>;
  bind<A, B>(m: Wrapped<F, A>, next: (value: A) => Eff<Wrapped<F, B>>): Eff<Wrapped<F, B>>;
}

/** The rest of a `reify`, as `bind` gets it. */
export interface Rest<A, M> {
  (value: A): Eff<M>;
  /** Runs its finalizers. A `bind` that will never call it should run this instead. */
  discard(): Eff<void>;
}

/** What `monad` takes. */
export interface MonadDefinition<F extends Shape> {
  unit<A>(value: A): Wrapped<F, A>;
  bind<A, B>(m: Wrapped<F, A>, next: Rest<A, Wrapped<F, B>>): Eff<Wrapped<F, B>>;
}

interface Reflection extends Effect {
  reflect<A>(m: unknown): Eff<A>;
}

/** A monad, which in a row says that a `reify` is needed. */
export interface Monad<F extends Shape, Name extends string = "Monad">
  extends Effect<Name>, MonadOperations<F> {}

const reflections = new WeakMap<object, Reflection>();

/** Makes a monad that `reflect` and `reify` can use. */
export function monad<F extends Shape, const Name extends string = "Monad">(
  name: Name,
  operations: MonadDefinition<F>,
): Monad<F, Name>;
export function monad(name: string, operations: MonadDefinition<Shape>): MonadOperations<Shape> {
  requireFunction(operations?.unit, "The unit of a monad");
  requireFunction(operations.bind, "The bind of a monad");
  const [unit, bind] = [operations.unit.bind(operations), operations.bind.bind(operations)];
  const made: MonadOperations<Shape> = { unit, bind: (m, next) => bind(m, discardable(next)) };
  reflections.set(made, effect<Reflection>(name, ["reflect"]));
  return made;
}

/** `bind` may also be called by hand, with a plain function that has no finalizers. */
function discardable<A, M>(next: ((value: A) => Eff<M>) | Rest<A, M>): Rest<A, M> {
  return "discard" in next ? next : Object.assign((value: A) => next(value), { discard: () => pure() });
}

function reflectionOf(monad: object, operator: string): Reflection {
  const reflection = reflections.get(monad);
  if (reflection === undefined)
    throw notMadeHere(
      badArgument(`The first argument of ${operator}`, "a monad from monad(…)", monad),
      monad,
      ["unit", "bind"],
    );
  return reflection;
}

/** Uses a monadic value as a computation. */
export function reflect<F extends Shape, Name extends string, M extends Wrapped<F, unknown>>(
  monad: Monad<F, Name>,
  m: M,
): Eff<M extends Wrapped<F, infer A> ? A : never, Monad<F, Name>> {
  return reflectionOf(monad, "reflect").reflect(m);
}

/** Turns a computation that reflects into one that gives the monadic value. */
export function reify<F extends Shape, Name extends string, A, E>(
  monad: Monad<F, Name>,
  body: Eff<A, E>,
): Eff<Wrapped<F, A>, Without<E, Monad<F, Name>>> {
  return withRow(
    handle(reflectionOf(monad, "reify"), withRow<A>(body), (value) => pure(monad.unit(value)), {
      reflect: (h, m) => h.control((k) => monad.bind<unknown, A>(m, k)),
    }),
  );
}
