import { error, isHandled } from "eff-vm";
import { callsIfUncaught } from "./calls.js";

/** Ends the interpreter with one message. `at` has a line and a column, unless the whole file is at fault. */
export class ProgramError extends Error {
  constructor(message, at, calls = []) {
    super(message);
    this.at = at;
    this.calls = calls;
  }
}

export const syntaxError = (message, at) => new ProgramError(`syntax error: ${message}`, at);

/** A guest exception, `{ value, at, calls }`. Run-time errors are thrown as strings, so `try` catches them too. */
export const Exception = error("Exception");
export const fail = (value, at) => callsIfUncaught.flatMap((calls) => Exception.throw({ value, at, calls }));

/** Runs `operation` if `effect` has a handler, and otherwise fails where the guest can catch it. */
export const ifHandled = (effect, operation, message, at) =>
  isHandled(effect).flatMap((handled) => (handled ? operation : fail(message, at)));
