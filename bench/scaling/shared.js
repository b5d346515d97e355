import { DepthLimitError, effect, interpret, lazy, pure, run } from "eff-vm";
import { REPETITIONS } from "./index.js";

/** An effect with one operation, `next(count)`, that every handler here answers with count + 1. */
export const counter = (name) => effect(name, ["next"]);

export const counting = (Counter, body) => interpret(Counter, body, { next: (count) => pure(count + 1) });

/** Sends `next` n times, and gives n. */
export const countTo = (Counter, n, count = 0) =>
  count === n ? pure(count) : Counter.next(count).flatMap((next) => countTo(Counter, n, next));

/** A fixed number of sends, with the clock running for them alone. */
export const timedSends = (Counter, clock) =>
  lazy(() => {
    clock.start();
    return countTo(Counter, REPETITIONS);
  }).map((count) => {
    clock.stop();
    return count;
  });

export function runToLimit(body) {
  try {
    return run(body);
  } catch (error) {
    if (error instanceof DepthLimitError) return "DepthLimitError";
    throw error;
  }
}

export const underFrames = (n, body) =>
  n === 0 ? body : lazy(() => underFrames(n - 1, body)).map((value) => value);
