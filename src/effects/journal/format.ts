/* Version 1 of the stored format, which every later release has to read. docs/journal.md describes it. */

/** What `JSON.stringify` and `JSON.parse` leave as it is. */
export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

export type Span = readonly [from: number, to: number];

/** One line of a journal. It is plain JSON. */
export type JournalEntry = {
  readonly version: 1;
  readonly position: number;
  /** For each journal around this one, innermost first, the entries that it recorded meanwhile. */
  readonly outer?: readonly Span[];
} & (
  | {
      readonly kind: "operation";
      readonly effect: string;
      readonly operation: string;
      readonly args: Json;
      readonly outcome:
        { readonly ok: true; readonly value: Json } | { readonly ok: false; readonly error: Json };
    }
  | { readonly kind: "loop"; readonly state: Json }
  | { readonly kind: "checkpoint"; readonly loop: number; readonly state: Json }
);

/** Keeps the values that a journal would otherwise refuse, such as the instances of your classes. */
export interface JournalCodec {
  /** Gives data that stands for `value`, or `undefined` to refuse it. The data is encoded in its turn. */
  encode(value: unknown): unknown;
  /** Makes the value again from what `encode` gave. It gives `undefined`, or throws, for data that it does not know. */
  decode(data: unknown): unknown;
}

export const VERSION = 1;

/** No run gets this far, and counting on from here is still exact. */
export const MAX_POSITION = 2 ** 52;

/** How many objects may lie one inside another. */
export const MAX_DEPTH = 256;

/** The only classes that an entry can name. */
export const ERROR_CLASSES: readonly (ErrorConstructor | AggregateErrorConstructor)[] = [
  Error,
  AggregateError,
  EvalError,
  RangeError,
  ReferenceError,
  SyntaxError,
  TypeError,
  URIError,
];

/** The properties of an error that are kept although they are not enumerable. */
export const HIDDEN_FIELDS: readonly string[] = ["name", "message", "cause", "errors", "stack"];

export type Fields = Readonly<Record<string, unknown>>;

export function isRecord(data: unknown): data is Fields {
  return typeof data === "object" && data !== null && !Array.isArray(data);
}

export function isPromiseLike(value: unknown): boolean {
  return isRecord(value) && typeof value.then === "function";
}

export function hasExactly(data: Fields, keys: readonly string[]): boolean {
  return Object.keys(data).length === keys.length && keys.every((key) => Object.hasOwn(data, key));
}

/**
 * An object with `keys` in their order. `valueAt` is called in sorted order, so that the numbers of shared objects do not
 * depend on the order of keys. A key such as `__proto__` becomes an ordinary property.
 */
export function objectOf<A>(keys: readonly string[], valueAt: (key: string) => A): Record<string, A> {
  const values = new Map([...keys].sort().map((key) => [key, valueAt(key)]));
  return Object.fromEntries(keys.map((key) => [key, values.get(key)!]));
}
