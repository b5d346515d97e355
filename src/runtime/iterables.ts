/*
 * A compiled `yield*` may meet a generator object, as in `yield* importedHelper()`. If its function is marked, the compiled
 * copy runs: see Note [Claims] in native/marks.ts. Any other runs natively. This is not the driver of native/: it has no
 * replay, and lets the generator yield each computation that it wants run.
 */
import { resumeCompiled, sourceName } from "../machine/compiled-frames.js";
import { Computation, execute, type Operand } from "../machine/kernel/computation.js";
import { isShapedLikeEff } from "../machine/diagnostics/copies.js";
import { askedBy } from "../machine/delegation.js";
import { notAnEff, OneShotError } from "../machine/diagnostics/errors.js";
import { guard, RETURN, THROW, type Frame, type Signal } from "../machine/kernel/frames.js";
import type { Segment } from "../machine/kernel/segments.js";
import { isSuspended, save } from "../machine/kernel/suspension.js";
import { through } from "../machine/diagnostics/trail.js";
import type { Body } from "../native/bodies.js";
import { explainOverflow } from "../native/engine-errors.js";
import { markOf } from "../native/marks.js";
import { whyAndFix } from "../native/one-shot.js";
import { advance, unusableYield } from "../native/protocol.js";

/** This and the generator take as much JavaScript stack as this many small calls. */
const CALLS_PER_ITERABLE = 4;

export function iterableStep(top: Segment, room: number, iterable: Operand): unknown {
  const mark = markOf(iterable);
  if (mark !== undefined) {
    const claimed = mark.claim(iterable);
    return claimed instanceof Computation
      ? execute(top, room, claimed)
      : serve(top, room, claimed, mark.of, undefined, RETURN);
  }
  if (typeof iterable?.[Symbol.iterator] !== "function" || isShapedLikeEff(iterable))
    throw notAnEff(iterable, "The operand of yield*");
  return serve(top, room, delegateTo(iterable), undefined, undefined, RETURN);
}

function* delegateTo(iterable: Iterable<unknown>): Generator {
  return yield* iterable;
}

/** `body` is the function that made `generator`, if that is known. */
function serve(
  top: Segment,
  room: number,
  generator: Generator,
  body: Body | undefined,
  value: unknown,
  signal: Signal,
): unknown {
  for (let mistake; ;) {
    let result;
    try {
      result = advance(generator, value, signal);
    } catch (error) {
      // An array's iterator cannot be thrown into, and the engine says that instead.
      throw through(
        mistake && error instanceof TypeError ? mistake : explainOverflow(error, value),
        "function*",
      );
    }
    if (result.done) return result.value;
    const asked = askedBy(result.value);
    mistake = asked === null && unusableYield("An iterable that compiled code ran by yield*", result.value);
    try {
      if (asked === null) throw mistake;
      value = execute(top, room - CALLS_PER_ITERABLE, asked);
      signal = RETURN;
    } catch (error) {
      value = error;
      signal = THROW;
    }
    if (isSuspended(value)) return save(top, guard(resumeIterable, { generator, body }));
  }
}

export function resumeIterable(
  top: Segment,
  room: number,
  { a: paused }: Frame,
  value: unknown,
  signal: Signal,
): unknown {
  const { generator, body } = paused;
  paused.generator = null;
  if (generator !== null) return serve(top, room, generator, body, value, signal);
  if (signal === THROW && value instanceof OneShotError) throw value;
  const error = new OneShotError(
    `${body?.name ? `The generator ${body.name}` : "A generator"}${underCaller(top)} was resumed twice, and is not compiled: ` +
      `${whyAndFix(body)} Or write it with flatMap: { replay: true } cannot rebuild a generator object.`,
    signal === THROW ? { cause: value } : undefined,
  );
  throw through(error, "function*");
}

/** A tail call leaves no frame, so this is the nearest function that waits, which need not hold the `yield*`. */
function underCaller({ frames }: Segment): string {
  if (frames?.resume !== resumeCompiled) return "";
  const { a: step } = frames;
  const name = sourceName(step);
  // The compiler names an anonymous body after the function that it was given to.
  return name !== "gen" && name !== "fn" ? ` running under ${name}` : "";
}
