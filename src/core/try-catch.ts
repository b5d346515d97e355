import { Computation, execute, requireEff } from "../machine/computation.js";
import type { Eff } from "../machine/eff.js";
import { requireFunction } from "../machine/errors.js";
import { guard, THROW, type Frame, type Signal } from "../machine/frames.js";
import type { Segment } from "../machine/segments.js";
import { save, SUSPENDED } from "../machine/suspension.js";

/** Runs `onError` if `body` throws a JavaScript exception. Like `catch`, it does not see aborts. */
export function tryCatch<A, B, E, F>(
  body: Eff<A, E>,
  onError: (error: unknown) => Eff<B, F>,
): Eff<A | B, E | F> {
  return new Computation(
    tryStep,
    requireEff(body, "The body of tryCatch"),
    requireFunction(onError, "tryCatch"),
  );
}

type OnError = (error: unknown) => unknown;

function tryStep(top: Segment, nesting: number, body: Computation, onError: OnError): unknown {
  try {
    const value = execute(top, nesting, body);
    return value === SUSPENDED ? save(top, guard(resumeTry, onError)) : value;
  } catch (error) {
    return caught(top, nesting, onError, error);
  }
}

function resumeTry(top: Segment, nesting: number, frame: Frame, value: unknown, signal: Signal): unknown {
  return signal === THROW ? caught(top, nesting, frame.a, value) : value;
}

function caught(top: Segment, nesting: number, onError: OnError, error: unknown): unknown {
  return execute(top, nesting, requireEff(onError(error), "The result of tryCatch's function"));
}
