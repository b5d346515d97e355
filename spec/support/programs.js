// Small effects and handlers for the specs. They use no generator, so they can be resumed many times.
import { effect, handle, interpret, lazy, pure } from "eff-vm";

export const Ask = effect("Ask", ["ask"]);
export const Op = effect("Op", ["op"]);
export const Amb = effect("Amb", ["flip"]);
export const Stop = effect("Stop", ["stop"]);

export const answering = (answer, body) => interpret(Ask, body, { ask: () => pure(answer) });

export const stoppable = (body) => handle(Stop, body, { stop: (h, result) => h.abort(result) });

/** Every result of `body`, those of `true` first. */
export const bothWays = (body) =>
  handle(Amb, body, (value) => pure([value]), {
    flip: (h) => h.control((k) => both(k(true), k(false)).map((results) => results.flat())),
  });

/** Gives the continuation of the first `Op.op()`, with this handler in it. */
export const captured = (body) => handle(Op, body, { op: (h) => h.control(pure) });

/** The same, with no handler in the continuation. */
export const captured0 = (body) => handle(Op, body, { op: (h) => h.control0(pure) });

/** Runs each in turn, and gives the last result. */
export const seq = (...steps) => steps.reduce((before, step) => before.flatMap(() => step));

export const both = (first, second) => first.flatMap((a) => second.map((b) => [a, b]));

export const throwing = (error) =>
  lazy(() => {
    throw error;
  });

/** `note(event)` is a computation that adds to `events`. */
export function journal() {
  const events = [];
  return { events, note: (event) => lazy(() => pure(void events.push(event))) };
}
