import { expect } from "chai";
import { effect, interpret, journal, JournalError, pure, run } from "eff-vm";
import { thrownBy } from "./failures.js";

export const World = effect("World", ["ask", "tell"]);

export const throughJson = (value) => JSON.parse(JSON.stringify(value));

/**
 * One life of a program. `answer` serves `World.ask`, and by default doubles a number. `entries` has `past` and what this life
 * has recorded, and `performed` the first argument of each operation that has reached the handler.
 */
export function life(body, { past = [], answer = (n) => pure(2 * n), options, record } = {}) {
  const entries = Array.isArray(past) ? [...past] : [];
  const performed = [];
  const keep = (entry) => pure(void entries.push(throughJson(entry)));
  const eff = interpret(World, journal([World], past, record ?? keep, body, options), {
    ask: (...args) => (performed.push(args[0]), answer(...args)),
    tell: (what) => pure(void performed.push(what)),
  });
  return { eff, entries, performed };
}

/** Runs a life to its end, and adds its `value`. */
export function lived(body, settings) {
  const made = life(body, settings);
  return { ...made, value: run(made.eff) };
}

export function journalErrorOf(eff) {
  const error = thrownBy(() => run(eff, { replay: true }));
  expect(error, error.stack).to.be.instanceOf(JournalError);
  return error;
}

/** Runs a life that must fail, and adds its `error` and `message`. */
export function failed(body, settings) {
  const made = life(body, settings);
  const error = journalErrorOf(made.eff);
  return { ...made, error, message: error.message };
}
