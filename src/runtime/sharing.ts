/*
 * The warning about an object that one branch changes and the next one sees. Code compiled with warnings says which of a
 * frame's variables hold what the call itself has made. The first resumption of a continuation copies their contents, and
 * each later one compares.
 */
import { savedBy, type Saved } from "../machine/compiled-frames.js";
import type { Operand, Step } from "../machine/kernel/computation.js";
import { segmentsOf, framesOf } from "../machine/walks.js";
import type { Slice } from "../machine/kernel/slices.js";
import type { Segment } from "../machine/kernel/segments.js";
import { hooks } from "../machine/kernel/hooks.js";
import type { Suspended } from "../machine/kernel/suspension.js";
import { warn } from "../machine/diagnostics/warnings.js";
import { save } from "./helpers.js";

/** A variable's field in the frame, its name, its place, and the ways from it to what was made. `null` is any element. */
export type Watched = [field: string, name: string, where: string, paths: (string | null)[][]];

/** By index or key, in no order, so that a branch may take a member out and put it back. */
type Contents = Map<unknown, unknown>;

interface Copy {
  readonly object: object;
  readonly contents: Contents;
  readonly variable: Watched;
}

export const meantToBeShared: WeakSet<object> = /* @__PURE__ */ new WeakSet();

/**
 * Looking costs as much as the frames and the objects are large, so it has a budget. A small program is checked in full.
 * A long one earns a little with each resumption, and is checked now and then. Each function that is new fills it again.
 */
const FULL_BUDGET = 1_000_000;
/** At one frame or member. A resumption earns 1: whole numbers, because V8 would allocate each fraction. */
const COST_OF_A_LOOK = 50;
let budget = FULL_BUDGET;

const parsed = /* @__PURE__ */ new Map<string, Watched[]>();
const reported = /* @__PURE__ */ new WeakSet<Watched>();

/** `save`, for a frame whose `watched` is the JSON of its `Watched`s. */
export function saveWatched(top: Segment, step: Step, variables: Saved & { watched: string }): Suspended {
  const { watched } = variables;
  if (!parsed.has(watched)) {
    parsed.set(watched, JSON.parse(watched));
    budget = FULL_BUDGET;
    hooks.onResume = onResume;
  }
  return save(top, step, variables);
}

function onResume(slice: Slice): void {
  if (budget < FULL_BUDGET) budget++;
  if (budget > 0 || slice.memo !== null) look(slice);
}

function look(slice: Slice): void {
  const earlier: Copy[] | null = slice.memo;
  if (earlier === null) {
    const made = copyAll(slice);
    if (made.length > 0) slice.memo = made;
  } else {
    // What was copied is compared at least once, whatever is left.
    for (const copy of earlier) compare(copy);
    if (budget <= 0) slice.memo = null;
  }
}

function copyAll(slice: Slice): Copy[] {
  const made: Copy[] = [];
  for (const { frames } of segmentsOf(slice)) {
    budget -= COST_OF_A_LOOK;
    for (const frame of framesOf(frames)) {
      budget -= COST_OF_A_LOOK;
      const saved: Operand = savedBy(frame);
      for (const variable of parsed.get(saved?.watched) ?? []) {
        const [field, , , paths] = variable;
        if (reported.has(variable)) continue;
        for (const object of paths.flatMap((path) => follow(saved[field], path)))
          made.push({ object, contents: contentsOf(object), variable });
      }
    }
  }
  return made;
}

function follow(value: unknown, path: (string | null)[]): object[] {
  if (typeof value !== "object" || value === null || meantToBeShared.has(value)) return [];
  if (path.length === 0) return [value];
  const [key, ...rest] = path;
  const inner = key !== null ? [fieldOf(value, key)] : Array.isArray(value) ? itemsOf(value) : [];
  return inner.flatMap((each) => follow(each, rest));
}

/** It calls no getter, so that looking changes nothing. */
function fieldOf(object: object, key: string | number): unknown {
  return Object.getOwnPropertyDescriptor(object, key)?.value;
}

/** A sparse array may be far longer than what it holds. */
const MOST_ITEMS = 10_000;

function itemsOf(array: unknown[]): unknown[] {
  return Array.from({ length: Math.min(array.length, MOST_ITEMS) }, (_, index) => fieldOf(array, index));
}

function contentsOf(object: object): Contents {
  let contents: Contents;
  if (Array.isArray(object))
    contents = new Map<unknown, unknown>(itemsOf(object).entries()).set("length", object.length);
  else if (object instanceof Map) contents = new Map(Map.prototype.entries.call(object));
  else if (object instanceof Set) contents = new Map(Set.prototype.entries.call(object));
  else contents = new Map(Object.keys(object).map((key) => [key, fieldOf(object, key)]));
  budget -= (contents.size + 1) * COST_OF_A_LOOK;
  return contents;
}

function compare({ object, contents, variable }: Copy): void {
  if (reported.has(variable)) return;
  const now = contentsOf(object);
  if (
    now.size === contents.size &&
    [...now].every(([key, item]) => contents.has(key) && Object.is(item, contents.get(key)))
  )
    return;
  if (meantToBeShared.has(object)) return;
  reported.add(variable);
  const [, name, where] = variable;
  warn(
    `A continuation is resumed again, and sees what an earlier branch did to ${name}: branches share objects. ` +
      `Make a new one for each change, as in xs = [...xs, x], or use Store. If it is meant, make it with shared(…).`,
    `\n    at ${where}`,
  );
}
