import {
  badArgument,
  notMadeHere,
  requireEff,
  requireFunction,
  requireOptions,
} from "../machine/diagnostics/checks.js";
import { DONE, whenFailing } from "../concurrent/scheduler/switching.js";
import { ClauseError, ensure, lazy, pure, type Eff, type RowOfClauses } from "../core/index.js";
import { withRow } from "../effects/support/retyped.js";
import { Request } from "./calls.js";
import { exit, withActor } from "./lifecycle.js";
import { receive } from "./messages.js";
import { requireProtocol, type Protocol, type ReplyOf, type Serving } from "./protocol.js";
import { withReady } from "./readiness.js";
import { KILLED, NORMAL, reasonOf, requireReason } from "./reasons.js";
import type { ExitReason, Pid, Process } from "./types.js";

declare const types: unique symbol;

/** The first argument of a server's handler. */
export interface Exchange<R> {
  readonly from: Pid;
  /** Gives no reply yet: what the handler returns is then ignored. Return this, and use `reply` later. */
  defer(): Eff<R>;
  /** Answers a deferred call, at any time and from any process. Gives false if no one is waiting any more. */
  reply(value: R): Eff<boolean>;
  /** Stops the server once this handler has returned and its reply has gone, or at once if it is idle. */
  stop(reason?: ExitReason): Eff<void>;
}

/** One handler for each method of `P`. What the handler of a call gives is the reply. */
export type Handlers<P> = {
  readonly [M in keyof P]: P[M] extends (...args: infer Args) => unknown
    ? (exchange: Exchange<ReplyOf<P[M]>>, ...args: Args) => Eff<ReplyOf<P[M]>, unknown>
    : never;
};

/** How a server answers the protocol or effect `P`, performing `E`. */
export interface Service<P, E> {
  /** Only types live here. */
  readonly [types]?: { readonly protocol: P; readonly row: E };
}

type Answer = (exchange: Exchange<unknown>, method: string, args: unknown[]) => Eff<unknown, unknown>;

export class Implementation implements Service<never, never> {
  declare readonly [types]?: undefined;

  constructor(
    readonly key: object,
    readonly answer: Answer,
  ) {}

  get belongsToEffVm(): true {
    return true;
  }
}

/** Pairs a protocol with its handlers, for `serve`. */
export function implement<P, H extends Handlers<P>>(
  protocol: Protocol<P>,
  handlers: H,
): Service<P, RowOfClauses<H>>;
export function implement(
  protocol: Protocol<unknown>,
  handlers: Record<string, (exchange: Exchange<unknown>, ...args: unknown[]) => Eff<unknown, unknown>>,
): Service<unknown, unknown> {
  const { name, kinds } = requireProtocol(protocol);
  const given = Object.keys(handlers ?? {});
  const wrong = [...Object.keys(kinds), ...given].find(
    (m) => !Object.hasOwn(kinds, m) || !given.includes(m) || typeof handlers[m] !== "function",
  );
  if (wrong !== undefined) {
    throw new ClauseError(
      `The handlers of ${name} must be a function for each of: ${Object.keys(kinds).join(", ")}. Look at "${wrong}".`,
    );
  }
  return new Implementation(protocol, (exchange, method, args) =>
    requireEff(handlers[method](exchange, ...args), "The result of a server's handler"),
  );
}

export interface ServeOptions<F, G, I = never> {
  /** Runs before the first request, and a supervisor waits for it. If it fails, `terminate` does not run. */
  readonly init?: () => Eff<unknown, I>;
  /** Runs however the server ends, a crash and a shutdown included, with the server's own handlers. */
  readonly terminate?: (reason: ExitReason) => Eff<unknown, F>;
  /** Takes each message that is no call or cast. Without it they are dropped. */
  readonly onMessage?: (message: unknown) => Eff<unknown, G>;
}

type ProtocolOf<S> = S extends Service<infer P, unknown> ? P : never;
type RowOf<S> = S extends Service<unknown, infer E> ? E : never;

/** `E`, never inferred from the place of the call. Among a supervisor's children, an absent option would add `unknown`. */
type Given<E> = [E][E extends unknown ? 0 : never];

/** The result of a server. Its type only marks the pid, so there is nothing in it. */
const STOPPED = {} as Serving<unknown>;

/** Wakes an idle server that has been stopped through an exchange that someone kept. */
const WAKE_UP = Symbol("wake up");

/**
 * The body of a server process: `spawn(serve([implement(…)]))`. It takes one request at a time. Handlers put
 * around it, inside the `spawn`, are the server's private effects.
 */
export function serve<
  const Services extends readonly Service<unknown, unknown>[],
  F = never,
  G = never,
  I = never,
>(
  services: Services,
  options: ServeOptions<F, G, I> = {},
): Eff<Serving<ProtocolOf<Services[number]>>, RowOf<Services[number]> | Given<F | G | I> | Process> {
  const answers = answersOf(services);
  const {
    init,
    terminate = () => DONE,
    onMessage = () => DONE,
  } = requireOptions(options, "serve", ["init", "terminate", "onMessage"]);
  requireFunction(terminate, "The option terminate");
  requireFunction(onMessage, "The option onMessage");
  if (init !== undefined) requireFunction(init, "The option init");

  const serving = withActor((actor) => {
    let stopping: ExitReason | null = null;
    let isIdle = true;
    const stop = (reason = NORMAL): Eff<void> => {
      requireReason(reason);
      return DONE.map(() => {
        if (isIdle && stopping === null) actor.mailbox.deliver(WAKE_UP);
        stopping ??= reason;
      });
    };
    const take = (message: unknown): Eff<unknown, unknown> => {
      isIdle = false;
      if (message === WAKE_UP) return DONE;
      return message instanceof Request ? respond(message, answers, stop) : onMessage(message);
    };
    const loop: Eff<ExitReason, unknown> = receive()
      .flatMap(take)
      .flatMap(() => {
        isIdle = stopping === null;
        return stopping === null ? loop : pure(stopping);
      });
    return whenFailing(loop, ({ isAbort, value }) =>
      lazy(() => terminate(isAbort ? (actor.leavingWith ?? KILLED) : reasonOf(value))),
    ).flatMap((reason) =>
      ensure(
        reason.kind === "normal" ? pure(STOPPED) : exit(reason),
        lazy(() => terminate(reason)),
      ),
    );
  });
  if (init === undefined) return withRow(serving);
  return withRow(withReady(() => requireEff(init(), "The result of init")).flatMap(() => serving));
}

function answersOf(services: readonly unknown[]): Map<object, Answer> {
  const answers = new Map<object, Answer>();
  for (const service of Array.isArray(services) ? services : [null]) {
    if (!(service instanceof Implementation) || answers.has(service.key)) {
      const expected = "an array of implement(…), each for another protocol";
      const problem = badArgument("The services of serve", expected, services);
      throw service instanceof Implementation ? problem : notMadeHere(problem, service, ["key", "answer"]);
    }
    answers.set(service.key, service.answer);
  }
  return answers;
}

function respond(
  request: Request,
  answers: Map<object, Answer>,
  stop: Exchange<unknown>["stop"],
): Eff<unknown, unknown> {
  const answer = answers.get(request.subject.key);
  if (answer === undefined) return pure(request.settle?.({ ok: false, error: { kind: "notServed" } }));
  const reply = (value: unknown): boolean => {
    const { settle } = request;
    settle?.({ ok: true, value });
    return settle !== null;
  };
  let isDeferred = false;
  const exchange: Exchange<unknown> = {
    from: request.from,
    defer: () => DONE.map(() => void (isDeferred = true)),
    reply: (value) => pure(value).map(reply),
    stop,
  };
  return answer(exchange, request.method, request.args).map((value) => isDeferred || reply(value));
}
