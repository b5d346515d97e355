import { badArgument } from "../machine/diagnostics/checks.js";
import { describe } from "../machine/diagnostics/errors.js";
import type { ExitReason, Pid } from "./types.js";

export const NORMAL: ExitReason = /* @__PURE__ */ Object.freeze({ kind: "normal" });
export const KILLED: ExitReason = /* @__PURE__ */ Object.freeze({ kind: "killed" });
export const NOT_RUNNING: ExitReason = /* @__PURE__ */ Object.freeze({ kind: "notRunning" });

const KINDS = ["normal", "killed", "error", "exception", "linked", "notRunning"];

export function requireReason(reason: ExitReason): ExitReason {
  const isWhole = reason?.kind !== "linked" || KINDS.includes(reason.reason?.kind);
  if (KINDS.includes(reason?.kind) && isWhole) return reason;
  throw badArgument("An exit reason", 'an object such as { kind: "error", error }', reason);
}

export function describeReason(reason: ExitReason): string {
  const text = (value: unknown): string => (value instanceof Error ? String(value) : describe(value));
  switch (reason.kind) {
    case "normal":
      return "a normal exit";
    case "killed":
      return "a shutdown";
    case "error":
      return `the error ${text(reason.error)}`;
    case "exception":
      return `the uncaught exception ${text(reason.exception)}`;
    case "linked":
      // Not its reason in turn: a chain of links may be very long.
      return `the crash of the linked ${reason.pid}`;
    case "notRunning":
      return "a process that is not running";
  }
}

/** The reason at the start of a chain of linked crashes. */
export function originOf(reason: ExitReason): ExitReason {
  let origin = reason;
  while (origin.kind === "linked") origin = origin.reason;
  return origin;
}

/** Thrown into a process by `interrupt`, or by the crash of a linked one. Uncaught, it ends the process with `reason`. */
export class InterruptError extends Error {
  override readonly name = "InterruptError";

  constructor(readonly reason: ExitReason) {
    super(`Interrupted by ${describeReason(reason)}.`);
  }
}

/** The main process ended without a result. */
export class MainExitedError extends Error {
  override readonly name = "MainExitedError";

  constructor(readonly reason: ExitReason) {
    const origin = originOf(reason);
    const beginning = origin === reason ? "" : ` It began with ${describeReason(origin)}.`;
    super(
      `The main process has no result: it was ended by ${describeReason(reason)}.${beginning}`,
      origin.kind === "exception" ? { cause: origin.exception } : undefined,
    );
  }
}

/** The process that a `receiveWatching` watched has ended. */
export class ProcessDownError extends Error {
  override readonly name = "ProcessDownError";

  constructor(
    readonly pid: Pid,
    readonly reason: ExitReason,
  ) {
    super(`No message came before the end of ${pid}: ${describeReason(reason)}.`);
  }
}

export function reasonOf(exception: unknown): ExitReason {
  return exception instanceof InterruptError ? exception.reason : { kind: "exception", exception };
}
