// Checks that name the function and its parameter, so that a mistake is reported where it was made.
import { ArgumentError, NotAnEffError } from "../core/index.js";

function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  return Object(value) === value ? Object.prototype.toString.call(value) : String(value);
}

export function check(isRight: boolean, what: string, expected: string, value: unknown): void {
  if (!isRight) throw new ArgumentError(`${what} must be ${expected}, not ${describe(value)}.`);
}

export function hasFields(value: unknown, ...fields: string[]): boolean {
  return typeof value === "object" && value !== null && fields.every((field) => field in value);
}

export function checkFunction(f: unknown, what: string): void {
  check(typeof f === "function", what, "a function", f);
}

export function checkEff(m: unknown, what: string): void {
  if (typeof Object(m).flatMap === "function" && !Array.isArray(m)) return;
  throw new NotAnEffError(`${what} must be an Eff, not ${describe(m)}. Use pure(x) for a value.`);
}

const TELLTALE_OPERATIONS = {
  State: "put",
  Error: "throw",
  Writer: "tell",
  Coroutine: "yield",
  Input: "read",
};

export function checkEffect(effect: unknown, kind: keyof typeof TELLTALE_OPERATIONS, what: string): void {
  check(
    typeof Object(effect)[TELLTALE_OPERATIONS[kind]] === "function",
    what,
    `an effect of kind ${kind}`,
    effect,
  );
}
