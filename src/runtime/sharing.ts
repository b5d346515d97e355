/*
 * The warning about an object that one branch changes and the next one sees. Code compiled with warnings says which of a
 * frame's variables hold what the call itself has made. The first resumption of a continuation copies their contents, and
 * each later one compares. It also looks at a method's `this`, and at the objects of provenance.ts.
 */
import { savedBy, type Saved } from "../machine/compiled-frames.js";
import type { Operand, Step } from "../machine/kernel/computation.js";
import { framesOf } from "../machine/walks.js";
import type { Slice } from "../machine/kernel/slices.js";
import type { Segment } from "../machine/kernel/segments.js";
import { listenToResumptions } from "../machine/resumptions.js";
import type { Suspended } from "../machine/kernel/suspension.js";
import { warn } from "../machine/diagnostics/warnings.js";
import { noteResumption, startCountingBranches } from "../native/reruns.js";
import { fieldOf, isObject, isProxy, meantToBeShared, natureOf, type Kind } from "../support/object-kinds.js";
import { resumesOnce } from "../support/one-shot.js";
import { claims } from "../support/owned-objects.js";
import { differs, glanceAt, glanceAtNote, type Glance } from "./glances.js";
import { save } from "./helpers.js";
import { changesVariableOf, namesMadeFor, readingOf } from "./makers.js";
import { isResult, noteOrigin, originOf, type Origin } from "./provenance.js";

/**
 * The keys that lead from a variable to an object. `null` is any element, and a number names one of the frame's `makers`,
 * which has made the object. A key after that names the maker's method that has. `true` says that a compiled call has
 * returned it, and so may have noted its origin.
 */
export type Path = (string | number | null | true)[];

/**
 * A variable's field in the frame, its name, its place, and the ways from it to what was made. If it holds a closure that
 * changes a variable of a finished call, `calls` has the way to that closure and the last line that may call it.
 */
export type Watched = [
  field: string,
  name: string,
  where: string,
  paths: Path[],
  calls?: [path: Path, lastLine: number][],
];

/** What knows the imported functions that a path names: a frame, or an origin. */
type Source = Pick<Origin, "makers">;

/** The objects that have been reached, each with the names of those of its fields that an imported function has made. */
type Found = Map<object, Iterable<string>>;

interface Copy {
  readonly object: object;
  readonly kind: Kind;
  /** `null` for what holds a closure, whose variables cannot be seen. */
  readonly glance: Glance | null;
  readonly variable: Watched;
}

/**
 * Looking costs as much as the frames and the objects are large, so it has a budget. A small program is checked in full.
 * A long one earns a little with each resumption, and is checked now and then. Each function that is new fills it again.
 */
const FULL_BUDGET = 1_000_000;
/** At one frame or member. A resumption earns 1: whole numbers, because V8 would allocate each fraction. */
const COST_OF_A_LOOK = 50;
/** So that one large object leaves something for the others. */
const MOST_MEMBERS = 10_000;
/** A look that starts with any budget at all may spend this much, or a long run would see only its first frame. */
const LEAST_TO_SPEND = 50_000;
let budget = FULL_BUDGET;
/** The budget at which the look that is going on stops. */
let floor = 0;
/** The id of the handler whose continuation it looks at. */
let handler = 0;
let hasOrigins = false;

const parsed = /* @__PURE__ */ new Map<string, Watched[]>();
const reported = /* @__PURE__ */ new WeakSet<Watched>();
/** Many variables may hold one object, and one warning is enough. */
const reportedObjects = /* @__PURE__ */ new WeakSet<object>();

/** `save`, for a frame whose `watched` is the JSON of its `Watched`s. */
export function saveWatched(top: Segment, step: Step, variables: Saved & { watched: string }): Suspended {
  const { watched } = variables;
  if (!parsed.has(watched)) {
    parsed.set(watched, JSON.parse(watched));
    watchAfresh();
  }
  return save(top, step, variables);
}

/** Gives `value`, a new object that a call is about to pass on or return. `watched` is the JSON of a `Watched`. */
export function madeHere(top: Segment, value: unknown, watched: string, makers?: () => unknown[]): unknown {
  if (noteOrigin(top, value, watched, makers)) {
    hasOrigins = true;
    watchAfresh();
  }
  return value;
}

/** Turns on the warning of native/reruns.ts. */
export function watchReruns(): void {
  startCountingBranches();
  listenToResumptions(onResume);
}

function watchAfresh(): void {
  budget = FULL_BUDGET;
  listenToResumptions(onResume);
}

function onResume(slice: Slice): void {
  if (budget < FULL_BUDGET) budget++;
  // See Note [One-shot captures].
  if (resumesOnce(slice.prompt.subject)) return;
  noteResumption(slice);
  if (budget <= 0 && slice.memo === null) return;
  try {
    look(slice);
  } catch {
    // Where a proxy cannot be told, its trap may throw.
    slice.memo = null;
  }
}

function look(slice: Slice): void {
  const earlier: Copy[] | null = slice.memo;
  if (earlier === null) {
    const made = copyAll(slice);
    if (made.length > 0) slice.memo = made;
  } else {
    // What was copied is compared at least once, whatever is left.
    for (const copy of earlier) if (!isReported(copy) && hasChanged(copy)) report(copy);
    if (budget <= 0) slice.memo = null;
  }
}

/** Pays for one look, and says whether it may be taken. */
function mayLook(): boolean {
  return budget > floor && (budget -= COST_OF_A_LOOK) > floor;
}

function copyAll(slice: Slice): Copy[] {
  const made: Copy[] = [];
  const frames: Operand[] = [];
  floor = Math.min(0, budget - LEAST_TO_SPEND);
  handler = slice.prompt.id;
  for (let mark: Segment | null = slice.prompt; mark !== null && mayLook(); mark = mark.parent) {
    for (const frame of framesOf(mark.frames)) {
      if (!mayLook()) break;
      const saved: Operand = savedBy(frame);
      if (saved !== undefined) frames.push(saved);
      for (const variable of parsed.get(saved?.watched) ?? [])
        if (!isReceiver(variable)) copyVariable(variable, saved[variable[0]], saved, made);
    }
  }
  copyPassed(frames, made);
  return made;
}

function isReceiver([, name]: Watched): boolean {
  return name === "this";
}

/** What the frames were given comes last, since the variable that made an object is the better name for it. */
function copyPassed(frames: Operand[], made: Copy[]): void {
  const seen = new Set<unknown>(made.map(({ object }) => object));
  for (const saved of frames) {
    for (const value of hasOrigins ? Object.values(saved) : []) {
      const origin = originOf(value, handler);
      if (origin === undefined || isResult(origin) || seen.has(value)) continue;
      seen.add(value);
      copyVariable(origin.variable, value, origin, made);
    }
    const receiver = parsed.get(saved.watched)?.find(isReceiver);
    if (receiver === undefined || seen.has(saved[receiver[0]])) continue;
    seen.add(saved[receiver[0]]);
    copyVariable(receiver, saved[receiver[0]], saved, made);
  }
}

function copyVariable(
  variable: Watched,
  value: unknown,
  source: Source & Partial<Saved>,
  made: Copy[],
): void {
  if (reported.has(variable)) return;
  const [, , , paths, calls = []] = variable;
  const found: Found = new Map();
  for (const path of paths) follow(value, path, source, found);
  for (const [object, names] of found) {
    if (!mayLook()) break;
    const { kind } = natureOf(object);
    if (kind === null || claims.has(object)) continue;
    const most = Math.min(MOST_MEMBERS, Math.ceil((budget - floor) / COST_OF_A_LOOK / 2));
    const glance = glanceAt(object, kind, most);
    budget -= glance.members.size * COST_OF_A_LOOK;
    made.push({ object, kind, glance, variable });
    for (const name of [...names, ...namesMadeFor(object)]) {
      const inner = fieldOf(object, name);
      if (isObject(inner) && !found.has(inner)) found.set(inner, names);
    }
  }
  const line = Number(/:(\d+):\d+/.exec(source.where ?? "")?.[1]);
  for (const [path, lastLine] of calls) {
    const closure = line <= lastLine ? changingClosure(value, path, source) : null;
    if (closure !== null && !meantToBeShared.has(closure))
      made.push({ object: closure, kind: "fields", glance: null, variable });
  }
}

function changingClosure(value: unknown, path: Path, source: Source): object | null {
  const [key, ...rest] = path;
  if (key === true) {
    const closure = rest.reduce(openField, value);
    const [, , , , calls = []] = originOf(value, handler)?.variable ?? [];
    return typeof closure === "function" && calls.some(([keys]) => `${keys}` === `${rest}`) ? closure : null;
  }
  if (key !== undefined && typeof key !== "number")
    return changingClosure(openField(value, key), rest, source);
  if (typeof value !== "function") return null;
  if (key === undefined) return value;
  const maker = makerAt(key, rest, source);
  return maker !== null && changesVariableOf(value, maker) ? value : null;
}

function makerAt(index: number, [method]: Path, source: Source): object | null {
  const imported: Operand = source.makers?.()[index];
  const maker = typeof method !== "string" ? imported : isProxy(imported) ? null : fieldOf(imported, method);
  return typeof maker === "function" ? maker : null;
}

function openField(holder: unknown, key: Path[number]): unknown {
  return isObject(holder) && typeof key === "string" && natureOf(holder).kind !== null
    ? fieldOf(holder, key)
    : undefined;
}

function follow(value: unknown, path: Path, source: Source, found: Found): void {
  if (!isObject(value) || !mayLook()) return;
  const [key, ...rest] = path;
  if (key === undefined) found.set(value, []);
  else if (typeof key === "string") follow(openField(value, key), rest, source, found);
  else if (key === true) {
    const origin = originOf(value, handler);
    if (origin !== undefined) for (const each of origin.variable[3]) follow(value, each, origin, found);
  } else if (typeof key === "number") {
    const maker = makerAt(key, rest, source);
    const reading = maker && readingOf(maker);
    if (reading?.returnsNew) found.set(value, reading.names);
  } else if (natureOf(value).kind === "Array" && Array.isArray(value)) {
    // Half of what is left stays for looking into the elements.
    const most = Math.min(value.length, (budget - floor) / COST_OF_A_LOOK / (2 * path.length + 2));
    for (let index = 0; index < most; index++) follow(fieldOf(value, index), rest, source, found);
    budget -= Math.ceil(most);
  }
}

function hasChanged({ object, kind, glance }: Copy): boolean {
  if (meantToBeShared.has(object)) return false;
  if (glance === null) return true;
  // Of an error, one key is not among the members.
  const most = glance.members.size + 1;
  budget -= most * COST_OF_A_LOOK;
  // An object that a branch has come to own goes back to what it was then.
  const claim = claims.get(object);
  return differs(glance, claim ? glanceAtNote(claim.first, most) : glanceAt(object, kind, most));
}

function isReported({ variable, object }: Copy): boolean {
  return reported.has(variable) || (isReceiver(variable) && reportedObjects.has(object));
}

function report({ variable, glance, object }: Copy): void {
  reported.add(variable);
  reportedObjects.add(object);
  const [, name, where] = variable;
  warn(
    glance === null
      ? `A continuation is resumed again, and calls ${name}, which changes a variable of a call that has returned: ` +
          `branches share that variable. Keep it in an object, and use Store.own. If it is meant, make it with shared(…).`
      : `A continuation is resumed again, and sees what an earlier branch did to ${name}: branches share objects. ` +
          (isReceiver(variable)
            ? "Put yield* Store.own(this) before the choice, under runStore. If it is meant, call shared(this)."
            : "Make a new one for each change, as in xs = [...xs, x], or use Store.own. If it is meant, make it with shared(…)."),
    `\n    at ${where}`,
  );
}
