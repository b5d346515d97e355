import { effect, forEach, handleWith, pure } from "../core/index.js";
import type { Clauses, Eff, Effect, Found, Without } from "../core/index.js";
import { listToArray, type List } from "../support/list.js";
import { check, hasFields, requireFunction } from "../machine/diagnostics/checks.js";
import { findKey, withKey, type KeyMap } from "../support/key-map.js";
import { retyped, withRow } from "./support/retyped.js";

/** One scope: its own bindings, in the order of their definition, and whatever else it carries. */
export interface ContextFrame<V, Data, Key = string> {
  readonly bindings: ReadonlyMap<Key, V>;
  readonly data: Data;
}

/** Names with their values: pairs, such as a `Map`'s, or an object's own properties. */
export type Bindings<V, Key = string> =
  Iterable<readonly [Key, V]> | (string extends Key ? Readonly<Record<string, V>> : never);

/** A stack of scopes that bind names to a `V` and each carry a `Data`. A name is any value, as in a `Map`. */
export interface Context<
  in out V,
  in out Data = void,
  Name extends string = string,
  in out Key = string,
> extends Effect<Name, "load" | "of"> {
  push(data: Data): Eff<void, Context<V, Data, Name, Key>>;
  /** Gives the frame that it removes. */
  pop(): Eff<ContextFrame<V, Data, Key>, Context<V, Data, Name, Key>>;
  /** Runs `body` in a new frame, which is gone however `body` is left. Each branch has its own. */
  withFrame<A, E>(data: Data, body: Eff<A, E>): Eff<A, E | Context<V, Data, Name, Key>>;
  /** Binds `name` in the top frame. */
  define(name: Key, value: V): Eff<void, Context<V, Data, Name, Key>>;
  /** Defines each of `bindings`. */
  load(bindings: Bindings<V, Key>): Eff<void, Context<V, Data, Name, Key>>;
  /** The nearest binding of `name`. */
  find(name: Key): Eff<Found<V>, Context<V, Data, Name, Key>>;
  /** Replaces the top frame. The time that it takes grows with the bindings of that frame. */
  modifyTop(
    f: (frame: ContextFrame<V, Data, Key>) => ContextFrame<V, Data, Key>,
  ): Eff<void, Context<V, Data, Name, Key>>;
  /** Top first. */
  frames(): Eff<ContextFrame<V, Data, Key>[], Context<V, Data, Name, Key>>;
  /** The same effect, with its types set. */
  of<W, D = void, K = string>(): Context<W, D, Name, K>;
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

function pairsOf<V, Key>(bindings: Bindings<V, Key>, what: string): (readonly [Key, V])[] {
  check(hasFields(bindings), what, "an object or an iterable of pairs", bindings);
  // An object is allowed only where the keys may be strings.
  const pairs = (Symbol.iterator in bindings ? [...bindings] : Object.entries(bindings)) as [Key, V][];
  for (const pair of pairs)
    check(Array.isArray(pair) && pair.length === 2, what, "[name, value] pairs", pair);
  return pairs;
}

interface Scope<V, Data, Key> {
  readonly depth: number;
  /** Each name once, however often it is defined. */
  readonly names: List<Key>;
  /** Its own bindings over those of all the scopes under it, so that `find` need not walk them. */
  readonly visible: KeyMap<{ readonly bound: V; readonly depth: number }>;
  readonly data: Data;
  /** Whether it is the frame of a `withFrame`. Those under it belong to the handler outside, so it cannot be popped. */
  readonly isPinned: boolean;
  readonly under: Scope<V, Data, Key> | null;
}

/** Handles Context, starting with no frame. */
export function runContext<V, Data, Name extends string, A, E, Key = string>(
  effect: Context<V, Data, Name, Key>,
  body: Eff<A, E>,
): Eff<A, Without<E, Context<V, Data, Name, Key>>> {
  // Each `withFrame` installs the same clauses.
  const clauses: Clauses<
    Context<V, Data, Name, Key>,
    unknown,
    unknown,
    unknown,
    Scope<V, Data, Key> | null
  > = {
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
      h.get().flatMap((top) => h.set(define(requireTop(top, "define"), name, value))),
    find: (h, name) =>
      h.get().map((top): Found<V> => {
        const entry = findKey(top === null ? null : top.visible, name);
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
        return h.set(
          pairs.reduce(
            (scope, [name, value]) => define(scope, name, value),
            newScope(old.under, frame.data, old.isPinned),
          ),
        );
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

function newScope<V, Data, Key>(
  under: Scope<V, Data, Key> | null,
  data: Data,
  isPinned: boolean,
): Scope<V, Data, Key> {
  return {
    depth: under === null ? 0 : under.depth + 1,
    names: null,
    visible: under === null ? null : under.visible,
    data,
    isPinned,
    under,
  };
}

function define<V, Data, Key>(
  { depth, names, visible, data, isPinned, under }: Scope<V, Data, Key>,
  name: Key,
  bound: V,
): Scope<V, Data, Key> {
  const isNew = names === null || findKey(visible, name)?.value.depth !== depth;
  return {
    depth,
    names: isNew ? { last: name, before: names } : names,
    visible: withKey(visible, name, { bound, depth }),
    data,
    isPinned,
    under,
  };
}

function frameOf<V, Data, Key>({ names, visible, data }: Scope<V, Data, Key>): ContextFrame<V, Data, Key> {
  const bindings = new Map<Key, V>();
  for (const name of listToArray(names)) {
    const entry = findKey(visible, name);
    if (entry !== null) bindings.set(name, entry.value.bound);
  }
  return { bindings, data };
}

function requireTop<V, Data, Key>(top: Scope<V, Data, Key> | null, operation: string): Scope<V, Data, Key> {
  if (top !== null) return top;
  throw new EmptyContextError(
    `Cannot ${operation}: the context is empty. Push a frame first, or use withFrame.`,
  );
}
