/*
 * For the warning in sharing.ts: a new object that a call passes on or returns may be in no frame of that call. So code
 * compiled with warnings notes it here, and it is known in whichever frame holds it.
 */
import type { Segment } from "../machine/kernel/segments.js";
import { isObject } from "../support/object-kinds.js";
import type { Watched } from "./sharing.js";

export interface Origin {
  /** What the place that made the object knows of it. */
  readonly variable: Watched;
  readonly makers: (() => unknown[]) | undefined;
  /** The ids of the handlers that it was made under. Outside a handler, it is meant for all of its branches. */
  readonly handlers: readonly number[];
}

/** A note is slow to make, so each place makes only so many. */
const NOTES_PER_PLACE = 1000;
const MOST_MARKS = 100;

const places = /* @__PURE__ */ new Map<string, { readonly variable: Watched; notesLeft: number }>();
const origins = /* @__PURE__ */ new WeakMap<object, Origin>();

/** `watched` is the JSON of a `Watched`. Gives whether that place is new. */
export function noteOrigin(top: Segment, value: unknown, watched: string, makers: Origin["makers"]): boolean {
  let place = places.get(watched);
  const isNew = place === undefined;
  if (place === undefined)
    places.set(watched, (place = { variable: JSON.parse(watched), notesLeft: NOTES_PER_PLACE }));
  if (place.notesLeft > 0 && canHaveOrigin(value)) {
    place.notesLeft--;
    const earlier = origins.get(value);
    if (earlier === undefined || isResult(earlier))
      origins.set(value, { variable: place.variable, makers, handlers: earlier?.handlers ?? idsUnder(top) });
  }
  return isNew;
}

/** A result has no name, until a variable takes it. */
export function isResult({ variable: [, name] }: Origin): boolean {
  return name === "";
}

function idsUnder(top: Segment): number[] {
  const ids: number[] = [];
  for (let mark: Segment | null = top; mark !== null && ids.length < MOST_MARKS; mark = mark.parent)
    ids.push(mark.id);
  return ids;
}

function canHaveOrigin(value: unknown): value is object {
  return isObject(value) || typeof value === "function";
}

/** Where `value` was made, if that was under the handler with this id. */
export function originOf(value: unknown, handler: number): Origin | undefined {
  const origin = canHaveOrigin(value) ? origins.get(value) : undefined;
  return origin?.handlers.includes(handler) ? origin : undefined;
}
