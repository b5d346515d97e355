import { wait } from "../concurrent/scheduler/waiting.js";
import { pure, type Eff, type Result } from "../core/index.js";
import { actorOf } from "./actor.js";
import { processOperation } from "./lifecycle.js";
import { describeReason, NOT_RUNNING } from "./reasons.js";
import type { ExitReason, Pid, Process } from "./types.js";

/** Why a call failed: how the server ended, or one of three faults of the call's own. */
export type CallFailure = ExitReason | { readonly kind: "timeout" | "notServed" | "callingSelf" };

/** A call got no reply. */
export class CallError extends Error {
  override readonly name = "CallError";

  constructor(
    call: string,
    readonly server: Pid,
    readonly reason: CallFailure,
  ) {
    super(`The call ${call} to ${server} failed: ${explain(reason)}.`);
  }
}

function explain(reason: CallFailure): string {
  switch (reason.kind) {
    case "timeout":
      return "no reply came within its timeout";
    case "notServed":
      return "it does not serve that protocol";
    case "callingSelf":
      return "a process cannot wait for itself";
    case "notRunning":
      return "it is not running";
    default:
      return `it was ended by ${describeReason(reason)}`;
  }
}

/** What a request is addressed to: a protocol, or an effect that is served. */
export interface Subject {
  readonly key: object;
  readonly name: string;
}

/** A call or a cast, as it lies in a server's mailbox. */
export class Request {
  /** Hands the outcome straight to the caller, past its mailbox. `null` for a cast, and once the caller has gone. */
  settle: ((outcome: Result<unknown, CallFailure>) => void) | null = null;

  constructor(
    readonly subject: Subject,
    readonly method: string,
    readonly args: unknown[],
    readonly from: Pid,
  ) {}

  get belongsToEffVm(): true {
    return true;
  }
}

export function cast(server: Pid, subject: Subject, method: string, args: unknown[]): Eff<void, Process> {
  return processOperation(({ pid }) =>
    pure(void actorOf(server)?.mailbox.deliver(new Request(subject, method, args, pid))),
  );
}

export function call(
  server: Pid,
  subject: Subject,
  method: string,
  args: unknown[],
  ms: number,
): Eff<unknown, Process> {
  return processOperation((actor, fiber) => {
    const failure = (reason: CallFailure): CallError =>
      new CallError(`${subject.name}.${method}`, server, reason);
    const target = actorOf(server);
    if (target === null) throw failure(NOT_RUNNING);
    if (target === actor) throw failure({ kind: "callingSelf" });
    return wait<unknown>(fiber, "a reply", ({ scheduler }) => {
      const request = new Request(subject, method, args, actor.pid);
      const withdraw = (): void => {
        request.settle = null;
        forgetServer();
        if (timer !== null) scheduler.timers.remove(timer);
      };
      const settle = (outcome: Result<unknown, CallFailure>): void => {
        withdraw();
        fiber.wake(outcome.ok ? outcome : { ok: false, error: failure(outcome.error) });
      };
      const forgetServer = target.onDeath((error) => settle({ ok: false, error }));
      const timer =
        ms === Infinity
          ? null
          : scheduler.setTimer(ms, () => settle({ ok: false, error: { kind: "timeout" } }));
      request.settle = settle;
      target.mailbox.deliver(request);
      return withdraw;
    });
  });
}
