import { Computation, execute } from "../machine/kernel/computation.js";
import { requireEff, requireFunction } from "../machine/diagnostics/checks.js";
import type { Eff } from "../machine/eff.js";
import { guard, THROW, type Frame, type Signal } from "../machine/kernel/frames.js";
import type { Segment } from "../machine/kernel/segments.js";
import { isSuspended, save } from "../machine/kernel/suspension.js";

/** Runs `onError` if `body` throws a JavaScript exception. Like `catch`, it does not see aborts. */
export function tryCatch<A, B, E, F>(
  body: Eff<A, E>,
  onError: (error: unknown) => Eff<B, F>,
): Eff<A | B, E | F> {
  return new Computation(
    tryStep,
    requireEff(body, "The body of tryCatch"),
    requireFunction(onError, "The argument of tryCatch"),
  );
}

type OnError = (error: unknown) => unknown;

function tryStep(top: Segment, room: number, body: Computation, onError: OnError): unknown {
  try {
    const value = execute(top, room, body);
    return isSuspended(value) ? save(top, guard(resumeTry, onError)) : value;
  } catch (error) {
    return caught(top, room, onError, error);
  }
}

export function resumeTry(
  top: Segment,
  room: number,
  { a: onError }: Frame,
  value: unknown,
  signal: Signal,
): unknown {
  return signal === THROW ? caught(top, room, onError, value) : value;
}

function caught(top: Segment, room: number, onError: OnError, error: unknown): unknown {
  return execute(top, room, requireEff(onError(error), "The result of tryCatch's function"));
}
