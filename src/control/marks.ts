/* Continuation marks, with the meaning that they have in Racket and SRFI 226. */
import type { Continuation } from "../core/index.js";
import { requireContinuation } from "../machine/continuation.js";
import { check, requireEff } from "../machine/diagnostics/checks.js";
import type { Eff } from "../machine/eff.js";
import { Computation } from "../machine/kernel/computation.js";
import { isRoot, type Segment } from "../machine/kernel/segments.js";
import type { Slice } from "../machine/kernel/slices.js";
import { segmentsOf } from "../machine/walks.js";
import { firstAmong, firstOnStack } from "./first-mark.js";
import { inSight, markStep, valuesIn, type Mark } from "./mark-frames.js";

declare const content: unique symbol;

/** A key whose marks hold a `T`. */
export interface MarkKey<in out T> {
  readonly name: string;
  /** Only types live here. */
  readonly [content]: (value: T) => T;
}

/** What the marks of the key `K` hold. Any value can be a key, but only a `MarkKey` has a type. */
export type MarkValue<K> = K extends MarkKey<infer T> ? T : unknown;

/** A key that is different from all others: `markKey<string>("Call")`. */
export function markKey<T = unknown>(name: string): MarkKey<T>;
export function markKey(name: string): object {
  check(typeof name === "string", "The name of a markKey", "a string", name);
  return Object.freeze({ name });
}

/** Runs `body` with a mark on the current frame. In tail position it replaces that frame's mark for `key`. */
export function withContinuationMark<K, A, E>(
  key: K,
  value: NoInfer<MarkValue<K>>,
  body: Eff<A, E>,
): Eff<A, E> {
  const mark: Mark = { key, value };
  return new Computation(markStep, mark, requireEff(body, "The body of withContinuationMark"));
}

/** No argument, or a continuation. An `undefined` is refused, since it would give the marks of the wrong code. */
type Where = [] | [k: Continuation<never, unknown, unknown, never>];

/** The values of the marks for `key`, innermost first: those of the current continuation, or those of `k`. */
export function continuationMarks<K>(key: K, ...where: Where): Eff<MarkValue<K>[]> {
  return new Computation(allStep, key, sliceAt(where, "continuationMarks"));
}

/** The first of `continuationMarks`, or `undefined`. Its time does not grow with the number of frames. */
export function firstContinuationMark<K>(key: K, ...where: Where): Eff<MarkValue<K> | undefined> {
  return new Computation(firstStep, key, sliceAt(where, "firstContinuationMark"));
}

function sliceAt(where: Where, user: string): Slice | null {
  return where.length === 0 ? null : requireContinuation(where[0], `The second argument of ${user}`);
}

function allStep(top: Segment, _room: number, key: unknown, slice: Slice | null): unknown[] {
  return valuesIn(inSight(slice === null ? segmentsFrom(top) : segmentsOf(slice).reverse()), key);
}

function firstStep(top: Segment, _room: number, key: unknown, slice: Slice | null): unknown {
  if (slice === null) return firstOnStack(inSight(segmentsFrom(top)), key)?.value;
  for (const { frames } of inSight(segmentsOf(slice).reverse())) {
    const mark = firstAmong(frames, key);
    if (mark !== null) return mark.value;
  }
  return undefined;
}

function* segmentsFrom(top: Segment): Generator<Segment> {
  for (; !isRoot(top); top = top.parent) yield top;
  yield top;
}
