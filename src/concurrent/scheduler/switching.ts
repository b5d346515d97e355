/*
 * What fibers need of the machine, and the only file here that touches it.
 *
 * Note [The running fiber]
 *
 * Each fiber runs under a prompt that keeps it, and blocks by capturing up to that prompt. The prompt is found by
 * walking the stack, not through the targets: inside a clause of a handler from outside the scope, the targets
 * know nothing of the fiber, but the clause still runs on its stack, and so is suspended with it and no one else.
 */
import { BARRIER, barrierError, barriers, isBarred, senderAt } from "../../core/barrier.js";
import { cancelledByAborts } from "../../core/abort-targets.js";
import { withFramesSaved } from "../../machine/nesting.js";
import { definitionOf, FIBER_EFFECT_ID } from "../../core/effect.js";
import { ensureStep, type FinalizerFor } from "../../machine/kernel/finalizers.js";
import { isInFinalizer, segmentsOf } from "../../machine/walks.js";
import { watchStep } from "../../machine/watching.js";
import type { Eff } from "../../core/index.js";
import {
  Computation,
  execute,
  returnStep,
  throwStep,
  type Operand,
  type Step,
} from "../../machine/kernel/computation.js";
import { requireEff } from "../../machine/diagnostics/checks.js";
import { resumeStep, callableDirectly, handleStep } from "../../machine/steps.js";
import { Slice, beforeCapture, type Watcher } from "../../machine/kernel/slices.js";
import { captureFor } from "../../machine/kernel/primitives.js";
import { UnhandledOperationError } from "../../machine/diagnostics/errors.js";
import { Frame, RETURN, THROW } from "../../machine/kernel/frames.js";
import type { EffectKey, Handler, Operation } from "../../machine/kernel/handlers.js";
import {
  CLAUSE,
  isRoot,
  LOCALLY,
  PROMPT,
  promptOf,
  WATCH,
  type Prompt,
  type Segment,
} from "../../machine/kernel/segments.js";
import { isSuspended, save } from "../../machine/kernel/suspension.js";
import { unwindTo } from "../../machine/kernel/unwinding.js";
import type { Fiber } from "./fiber.js";
import { observing } from "./observer.js";
import { hooks } from "../../machine/kernel/hooks.js";
import { resumingOnce } from "../../support/one-shot.js";

export { resumption as resumeParked } from "../../machine/continuation.js";
export { called } from "../../machine/diagnostics/stepping.js";
export type { Slice as Parked, Watcher };

export const DONE: Eff<void> = /* @__PURE__ */ new Computation(returnStep);

const CONCURRENT: EffectKey = { id: FIBER_EFFECT_ID, name: "Concurrent", isInternal: true };

export const FIBER: Handler = {
  effect: CONCURRENT,
  clauses: [],
  directClauses: [],
  takesControls: false,
  exit: /* @__PURE__ */ cancelledByAborts(
    /* @__PURE__ */ resumingOnce((value: unknown, fiber: Operand) => {
      fiber.finish({ value });
      return DONE;
    }),
  ),
  places: undefined,
};

const WAIT: Operation = { effect: CONCURRENT, name: "wait", index: 0 };

export function startFiber(fiber: Fiber, body: Eff<unknown, unknown>): Eff<void> {
  return new Computation(
    handleStep,
    FIBER,
    observing.by === null ? body : noteOpenClauses.flatMap(() => body),
    fiber,
  );
}

/** See Note [The running fiber]. */
function findFiberPrompt(top: Segment): (Prompt & { kept: Operand }) | null {
  for (let mark = top; !isRoot(mark); mark = mark.parent) {
    if (mark.kind === PROMPT && mark.subject === FIBER) return mark;
  }
  return null;
}

function fiberPrompt(top: Segment): Prompt & { kept: Operand } {
  const prompt = findFiberPrompt(top);
  if (prompt !== null) return prompt;
  throw new UnhandledOperationError("Unhandled effect Concurrent. Use runConcurrent, simulate or explore.");
}

export const isInFiber: Eff<boolean> = /* @__PURE__ */ new Computation(
  (top) => findFiberPrompt(top) !== null,
);

/** Marks a place on the stack, with `watched`. */
export class Landmark implements Watcher {
  /** Spares a program that has no fibers a long walk each time it asks. */
  isOutsideFibers = false;
  /** Whether the running fiber was started above this mark, and is free to wait, as it is not in a plain function. */
  readonly isUnderChildFiber: Eff<boolean> = new Computation(isUnderChildFiberStep, this);

  entered(): void {
    this.isOutsideFibers = false;
  }
}

const LONG_WALK = 32;

function isUnderChildFiberStep(top: Segment, _room: number, landmark: Landmark): boolean {
  if (landmark.isOutsideFibers) return false;
  for (let mark = top; !isRoot(mark); mark = mark.parent) {
    if (mark.subject === landmark && top.depth - mark.depth > LONG_WALK)
      landmark.isOutsideFibers = findFiberPrompt(mark) === null;
    if (mark.subject === landmark || mark.subject === BARRIER) return false;
    if (mark.kind === PROMPT && mark.subject === FIBER) return true;
  }
  return false;
}

/** What is done with the running fiber. An `argument` spares a hot path a closure. */
export type Act<A, E, X = undefined> = (fiber: Fiber, argument: X) => Eff<A, E>;

/** Runs what `f` makes of the running fiber. */
export function withFiber<A, E, X = undefined, Y = undefined>(
  f: (fiber: Fiber, first: X, second: Y) => Eff<A, E>,
  first?: X,
  second?: Y,
): Eff<A, E> {
  return new Computation(withFiberStep, f, first, second);
}

function withFiberStep(
  top: Segment,
  room: number,
  f: (fiber: Fiber, first: unknown, second: unknown) => Computation,
  first: unknown,
  second: unknown,
): unknown {
  return execute(top, room, f(fiberPrompt(top).kept, first, second));
}

/*
 * These two let compiled code call `f` directly: see Note [Direct calls]. A site would inline as much by itself, but only once
 * V8 has compiled the user's whole function, which in a short run is late.
 */

/** For an `f` that does `withFiber(act, check(x))`. */
export function actingDirectly<F extends object, X>(
  name: string,
  f: F,
  check: (given: unknown) => X,
  act: Act<unknown, unknown, X>,
): F {
  const step: Step = (top, room, given) => {
    const argument = check(given);
    const m: Operand = act(fiberPrompt(top).kept, argument);
    return execute(top, room, m);
  };
  return callableDirectly(named(name, f), step, null);
}

/** For an `f` that gives a send. */
export function sendingDirectly<F extends (first: Operand, second: Operand) => Operand>(
  name: string,
  f: F,
): F {
  const step: Step = (top, room, first, second) => {
    const { step: send, a, b, c }: Computation = f(first, second);
    return send(top, room, a, b, c);
  };
  return callableDirectly(named(name, f), step, null);
}

/** The build renames a function that has the name of the constant which holds it. */
function named<F extends object>(name: string, f: F): F {
  return Object.defineProperty(f, "name", { value: name });
}

export interface Dispatcher {
  /** What runs the next fiber until it parks or ends, or `null` if no fiber is left. */
  nextTurn(): Eff<void> | null;
  leave(): Eff<void>;
}

/** Runs the turns of `dispatcher`, and then what leaves it. */
export function dispatch(dispatcher: Dispatcher): Eff<void> {
  return new Computation(dispatchStep, dispatcher);
}

function dispatchStep(top: Segment, room: number, dispatcher: Operand): unknown {
  for (let turn = dispatcher.nextTurn(); turn !== null; turn = dispatcher.nextTurn())
    if (isSuspended(execute(top, room, turn))) return save(top, new Frame(resumeDispatch, dispatcher));
  return execute(top, room, dispatcher.leave());
}

export function resumeDispatch(top: Segment, room: number, { a: dispatcher }: Frame): unknown {
  return dispatchStep(top, room, dispatcher);
}

/** What a fiber does in place of parking when it is inside a plain function, which cannot be taken off the stack. */
export type IfBarred = (
  fiber: Fiber,
  isInterruptible: boolean,
  refusal: (waitsFor: string) => Error,
) => Eff<unknown>;

/** Takes the running fiber off the stack, and hands it to `parked`, which gives `DONE`. This is no capture for `dynamicWind`. */
export function park<A>(parked: (k: Slice) => Eff<void>, ifBarred: IfBarred): Eff<A> {
  const parking = new Computation(parkStep, parked, ifBarred);
  return observing.by === null ? parking : new Computation(ensureStep, parking, noteClausesOnReturn);
}

const noteClausesOnReturn: FinalizerFor = () => new Computation(openClausesStep, true);

function parkStep(top: Segment, room: number, parked: (k: Slice) => Eff<void>, ifBarred: IfBarred): unknown {
  const prompt = fiberPrompt(top);
  if (isBarred(top, prompt)) return withFramesSaved(top, room, barredStep, ifBarred);
  const slice = new Slice(prompt, true, WAIT, null, false);
  // No program sees this continuation, so it needs no `k`.
  return captureFor(parked, slice, top, slice);
}

function barredStep(top: Segment, room: number, ifBarred: IfBarred): unknown {
  const prompt = fiberPrompt(top);
  const segments = [];
  for (let mark = top; mark.depth >= prompt.depth; mark = mark.parent) segments.push(mark);
  const refusal = (waitsFor: string): Error => barrierError(`${senderAt(top)} has to wait for ${waitsFor}`);
  const instead: Operand = ifBarred(prompt.kept, isInterruptibleAt(segments), refusal);
  return execute(top, room, instead);
}

/** `m`, which opens a scope. Its opener would have to park whenever a fiber outside it is to run. */
export function unlessBarred<A, E>(m: Eff<A, E>): Eff<A, E> {
  return new Computation(unlessBarredStep, m);
}

function unlessBarredStep(top: Segment, room: number, { step, a, b, c }: Computation): unknown {
  if (barriers.count > 0 && isBarred(top, fiberPrompt(top)))
    throw barrierError("A scope, such as that of all, race or timeout, has to wait for its fibers");
  return step(top, room, a, b, c);
}

export function fiberIn({ prompt }: Slice): Fiber {
  // Only `startFiber` makes the prompts that a park captures.
  return prompt.kept as Fiber;
}

export function throwIntoParked(k: Slice, error: unknown): Eff<void> {
  return new Computation(resumeStep, k, throwStep, error);
}

/** Makes the park that follows a capture for `dynamicWind`. */
export const leaveWinds: Eff<void> = /* @__PURE__ */ new Computation((top, room) => {
  const leaving = beforeCapture(top, fiberPrompt(top));
  return leaving === undefined ? undefined : execute(top, room, leaving);
});

function leaveStep(top: Segment, room: number): unknown {
  return unwindTo(top, room, fiberPrompt(top), undefined);
}

/** Unwinds the running fiber. */
export const leaveFiber: Eff<never> = /* @__PURE__ */ new Computation(leaveStep);

/** Resumes `k` only to unwind it. Unlike a discard, this ends at the fiber's prompt, so its finalizers can park. */
export function unwindParked(k: Slice): Eff<void> {
  return new Computation(resumeStep, k, leaveStep);
}

/** Runs `body` under a mark that tells `watcher` when it is captured and resumed. */
export function watched<A, E>(watcher: Watcher, kept: unknown, body: Eff<A, E>): Eff<A, E> {
  return new Computation(watchStep, watcher, kept, requireEff(body, "The body"));
}

/** The mark of one `maskCancellation` keeps `true`, and that of its `restore` keeps `false`. */
export class CancellationMask implements Watcher {
  // Without a member in common, TypeScript would not take this for a Watcher.
  readonly left = undefined;
}

export function isInterruptible(k: Slice): boolean {
  return isInterruptibleAt(segmentsOf(k).reverse());
}

/** `segments` are those of one fiber, innermost first. */
function isInterruptibleAt(segments: Segment[]): boolean {
  let restored: Watcher | null = null;
  for (const mark of segments) {
    if (mark.kind !== WATCH || !(mark.subject instanceof CancellationMask)) continue;
    if (restored === null && mark.kept === true) return false;
    if (restored === null) restored = mark.subject;
    else if (restored === mark.subject && mark.kept === true) restored = null;
  }
  return !isInFinalizer(segments);
}

/** An exception, or an abort with its result. */
export interface Failure {
  readonly isAbort: boolean;
  readonly value: unknown;
}

/** `onFailure`, for a finalizer that has to know what the failure was. */
export function whenFailing<A, E>(
  body: Eff<A, E>,
  cleanUp: (failure: Failure) => Eff<unknown, E>,
): Eff<A, E> {
  const finalizerFor: FinalizerFor = (signal, value) =>
    signal === RETURN ? null : requireEff(cleanUp({ isAbort: signal !== THROW, value }), "A clean-up");
  return new Computation(ensureStep, body, finalizerFor);
}

export function effectName(effect: unknown): string {
  return definitionOf(effect, "a handler").name;
}

/** A clause that has waited goes on using its handler's state with no new send, so each of its turns is an access. */
export const noteOpenClauses: Computation = /* @__PURE__ */ new Computation(openClausesStep, false);

function openClausesStep(top: Segment, _room: number, areFramesSaved: boolean): void {
  for (let above = top, mark = top; !isRoot(mark); above = mark, mark = mark.parent) {
    const hasNothingLeft = areFramesSaved && above.kind === LOCALLY && mark.frames === null;
    const handler = mark.kind === CLAUSE && !hasNothingLeft && promptOf(mark)?.subject;
    if (handler) observing.by?.inClauseOf(handler);
  }
}

/** For the body of a handler whose clauses call `noteRead` and `noteWrite`. */
export function reportingItself<A, E>(body: Eff<A, E>): Eff<A, E> {
  return new Computation(reportingStep, requireEff(body, "The body of a handler"));
}

function reportingStep(top: Segment, room: number, body: Computation): unknown {
  if (top.kind === PROMPT) observing.by?.reportsItself(top.subject);
  return execute(top, room, body);
}

export type OnSend = (handler: object, operation: string, args: unknown[]) => void;

/** Calls `action`, in which each handler that is installed tells `onInstall` of itself, and `onSend` of its sends. */
export function watchingHandlers<A>(
  onInstall: (handler: object) => void,
  onSend: OnSend,
  action: () => A,
): A {
  const outer = hooks.standInFor;
  hooks.standInFor = (handler) => {
    if (handler === FIBER) return handler;
    const { effect, takesControls }: Operand = handler;
    const tell = (index: number, args: unknown[]): void =>
      onSend(standIn, `${effect.name}.${effect.operations[index]}`, args);
    const standIn: Handler = {
      ...handler,
      clauses: handler.clauses.map((clause, index) => (...args) => {
        tell(index, takesControls ? args.slice(1) : args);
        return clause(...args);
      }),
      directClauses: handler.directClauses.map(
        (clause, index) =>
          clause &&
          ((top, room, a, b, c, prompt, operation) => {
            tell(index, [a, b, c]);
            return clause(top, room, a, b, c, prompt, operation);
          }),
      ),
    };
    onInstall(standIn);
    return standIn;
  };
  try {
    return action();
  } finally {
    hooks.standInFor = outer;
  }
}
