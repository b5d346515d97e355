import { check } from "../../machine/diagnostics/checks.js";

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
