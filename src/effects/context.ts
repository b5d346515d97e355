import { effect, forEach, handleWith, pure } from "../core/index.js";
import type { Clauses, Eff, Effect, Without } from "../core/index.js";
import { listToArray, type List } from "../support/list.js";
import { check, hasFields, requireFunction } from "../machine/checks.js";
import { findName, withName, type NameMap } from "../support/name-map.js";
import type { Found } from "./nondet.js";
import { retyped, withRow } from "./support/retyped.js";

/** One scope: its own bindings, in the order of their definition, and whatever else it carries. */
export interface ContextFrame<V, Data> {
  readonly bindings: ReadonlyMap<string, V>;
  readonly data: Data;
}

/** Names with their values: pairs, such as a `Map`'s, or an object's own properties. */
export type Bindings<V> = Iterable<readonly [string, V]> | Readonly<Record<string, V>>;

/** A stack of scopes that bind names to a `V` and each carry a `Data`. */
export interface Context<in out V, in out Data = void, Name extends string = string> extends Effect<
  Name,
  "load" | "of"
> {
  push(data: Data): Eff<void, Context<V, Data, Name>>;
  /** Gives the frame that it removes. */
  pop(): Eff<ContextFrame<V, Data>, Context<V, Data, Name>>;
  /** Runs `body` in a new frame, which is gone however `body` is left. Each branch has its own. */
  withFrame<A, E>(data: Data, body: Eff<A, E>): Eff<A, E | Context<V, Data, Name>>;
  /** Binds `name` in the top frame. */
  define(name: string, value: V): Eff<void, Context<V, Data, Name>>;
  /** Defines each of `bindings`. */
  load(bindings: Bindings<V>): Eff<void, Context<V, Data, Name>>;
  /** The nearest binding of `name`. */
  find(name: string): Eff<Found<V>, Context<V, Data, Name>>;
  /** Replaces the top frame. The time that it takes grows with the bindings of that frame. */
  modifyTop(f: (frame: ContextFrame<V, Data>) => ContextFrame<V, Data>): Eff<void, Context<V, Data, Name>>;
  /** Top first. */
  frames(): Eff<ContextFrame<V, Data>[], Context<V, Data, Name>>;
  /** The same effect, with its types set. */
  of<W, D = void>(): Context<W, D, Name>;
}

/** A Context had no frame to pop or to change. */
export class EmptyContextError extends Error {
  override readonly name = "EmptyContextError";
}

/** Makes a Context effect: `context("Types").of<Type>()`. */
export function context<const Name extends string>(name: Name): Context<unknown, unknown, Name> {
  const operations = ["push", "pop", "withFrame", "define", "find", "modifyTop", "frames"] as const;
  return effect<Context<unknown, unknown, Name>>(name, operations, (self) => ({
    load: (bindings) =>
      forEach(pairsOf(bindings, "The bindings of load"), ([key, value]) => self.define(key, value)).map(
        () => {},
      ),
    of: retyped(self),
  }));
}

function pairsOf<V>(bindings: Bindings<V>, what: string): (readonly [string, V])[] {
  check(hasFields(bindings), what, "an object or an iterable of pairs", bindings);
  const pairs = Symbol.iterator in bindings ? [...bindings] : Object.entries(bindings);
  for (const pair of pairs)
    check(Array.isArray(pair) && pair.length === 2, what, "[name, value] pairs", pair);
  return pairs;
}

interface Scope<V, Data> {
  readonly depth: number;
  /** Each name once, however often it is defined. */
  readonly names: List<string>;
  /** Its own bindings over those of all the scopes under it, so that `find` need not walk them. */
  readonly visible: NameMap<{ readonly bound: V; readonly depth: number }>;
  readonly data: Data;
  /** Whether it is the frame of a `withFrame`. Those under it belong to the handler outside, so it cannot be popped. */
  readonly isPinned: boolean;
  readonly under: Scope<V, Data> | null;
}

/** Handles Context, starting with no frame. */
export function runContext<V, Data, Name extends string, A, E>(
  effect: Context<V, Data, Name>,
  body: Eff<A, E>,
): Eff<A, Without<E, Context<V, Data, Name>>> {
  // Each `withFrame` installs the same clauses.
  const clauses: Clauses<Context<V, Data, Name>, unknown, unknown, unknown, Scope<V, Data> | null> = {
    push: (h, data) => h.get().flatMap((top) => h.set(newScope(top, data, false))),
    pop: (h) =>
      h.get().flatMap((top) => {
        const popped = requireTop(top, "pop");
        if (popped.isPinned) {
          throw new EmptyContextError(
            "Cannot pop the frame of a withFrame, which removes it itself. Push a frame first.",
          );
        }
        return h.set(popped.under).map(() => frameOf(popped));
      }),
    withFrame: (h, data, inner) =>
      h.get().flatMap((top) => h.locally(handleWith(effect, newScope(top, data, true), inner, clauses))),
    define: (h, name, value) =>
      h.get().flatMap((top) => h.set(define(requireTop(top, "define"), [name, value]))),
    find: (h, name) =>
      h.get().map((top): Found<V> => {
        const entry = findName(top && top.visible, requireName(name));
        return entry === null ? { ok: false } : { ok: true, value: entry.value.bound };
      }),
    modifyTop: (h, f) =>
      h.get().flatMap((top) => {
        const old = requireTop(top, "modifyTop");
        requireFunction(f, "The argument of modifyTop");
        const frame = f(frameOf(old));
        check(
          hasFields(frame, "bindings", "data"),
          "The result of modifyTop's function",
          "{ bindings, data }",
          frame,
        );
        const pairs = pairsOf(frame.bindings, "The bindings of a frame");
        return h.set(pairs.reduce(define, newScope(old.under, frame.data, old.isPinned)));
      }),
    frames: (h) =>
      h.get().flatMap((top) => {
        const frames = [];
        for (let scope = top; scope !== null; scope = scope.under) frames.push(frameOf(scope));
        return pure(frames);
      }),
  };
  return withRow(handleWith(effect, null, body, clauses));
}

function newScope<V, Data>(under: Scope<V, Data> | null, data: Data, isPinned: boolean): Scope<V, Data> {
  return {
    depth: under === null ? 0 : under.depth + 1,
    names: null,
    visible: under && under.visible,
    data,
    isPinned,
    under,
  };
}

function define<V, Data>(
  { depth, names, visible, data, isPinned, under }: Scope<V, Data>,
  [name, bound]: readonly [string, V],
): Scope<V, Data> {
  const isNew = findName(visible, requireName(name))?.value.depth !== depth;
  return {
    depth,
    names: isNew ? { last: name, before: names } : names,
    visible: withName(visible, name, { bound, depth }),
    data,
    isPinned,
    under,
  };
}

function frameOf<V, Data>({ names, visible, data }: Scope<V, Data>): ContextFrame<V, Data> {
  const bindings = new Map<string, V>();
  for (const name of listToArray(names)) {
    const entry = findName(visible, name);
    if (entry !== null) bindings.set(name, entry.value.bound);
  }
  return { bindings, data };
}

function requireTop<V, Data>(top: Scope<V, Data> | null, operation: string): Scope<V, Data> {
  if (top !== null) return top;
  throw new EmptyContextError(
    `Cannot ${operation}: the context is empty. Push a frame first, or use withFrame.`,
  );
}

function requireName(name: string): string {
  check(typeof name === "string", "A name in a context", "a string", name);
  return name;
}
