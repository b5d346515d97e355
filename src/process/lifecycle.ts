import { inScope } from "../concurrent/scheduler/scope.js";
import { internal } from "../core/effect.js";
import { requireEff } from "../machine/diagnostics/checks.js";
import { DONE, withFiber, called } from "../concurrent/scheduler/switching.js";
import type { Fiber } from "../concurrent/scheduler/fiber.js";
import type { Concurrent } from "../concurrent/types.js";
import { giveWay, ITS_TURN, operation, wait, withinBudget } from "../concurrent/scheduler/waiting.js";
import {
  effect,
  ensure,
  handleWith,
  lazy,
  pure,
  tryCatch,
  type Clauses,
  type Eff,
  type Effect,
} from "../core/index.js";
import { withRow } from "../effects/support/retyped.js";
import { Actor, actorOf, requirePid, System } from "./actor.js";
import { reportCrash } from "./crash-log.js";
import { KILLED, MainExitedError, NORMAL, reasonOf, requireReason } from "./reasons.js";
import type { ExitReason, Pid, Process, Ref, Spawned, WithoutProcesses } from "./types.js";

/** Each process has a handler of its own, which keeps it. */
interface Own extends Effect<"Process"> {
  actor(): Eff<Actor, Own>;
  exit(reason: ExitReason): Eff<never, Own>;
}
const Own = /* @__PURE__ */ internal(/* @__PURE__ */ effect<Own>("Process", ["actor", "exit"]));

export function withActor<A, E>(f: (actor: Actor) => Eff<A, E>): Eff<A, Exclude<E, Concurrent> | Process> {
  return withRow(Own.actor().flatMap(f));
}

/** Something that other processes can notice. An interrupt or a shutdown may arrive just before it. */
export function processOperation<A, E>(
  f: (actor: Actor, fiber: Fiber) => Eff<A, E>,
): Eff<A, Exclude<E, Concurrent> | Process> {
  return withRow(Own.actor().flatMap((actor) => operation((fiber) => f(actor, fiber))));
}

/** Comes before a normal end, which would otherwise swallow a pending interrupt, and with it a linked crash. */
const heedSignals: Eff<void> = /* @__PURE__ */ withFiber((fiber) =>
  fiber.isDisturbed ? withRow<void>(giveWay()) : DONE,
);

// Shared, since a closure for each process adds up.
const heedSignalsAtEnd = (): Eff<void> => heedSignals;

const OWN_CLAUSES = {
  actor: (h) => h.get(),
  exit: (h, reason) =>
    h.get().flatMap((actor) => {
      // Cancelled as well, or it would live on by catching what a finalizer throws.
      actor.shutDown(reason);
      return h.abort(undefined);
    }),
} satisfies Clauses<Own, unknown, void, never, Actor>;

/** Adds the process to its system. It is dead, and others have been told, once the finalizers of `body` have run. */
function start(
  actor: Actor,
  body: Eff<unknown, unknown>,
  parent: Actor | null,
  onEnd?: (reason: ExitReason) => void,
): Fiber {
  const { pid, system } = actor;
  const isMain = parent === null;
  let exitReason: ExitReason | null = null;
  const endWith = (reason: ExitReason): Eff<void> => pure(void (exitReason = reason));
  const served = handleWith(Own, actor, withRow(body), heedSignalsAtEnd, OWN_CLAUSES);
  const finalReason = (): ExitReason =>
    (exitReason ??= actor.leavingWith ?? (actor.fiber?.isCancelled ? KILLED : NORMAL));
  // As a finalizer, so that a shutdown does not skip the report, nor the end of `main` cut it short.
  const living = ensure(
    tryCatch(served, (exception) => endWith(reasonOf(exception))),
    lazy(() => {
      const reason = finalReason();
      const isWatched = actor.die(reason, isMain);
      const isCrash = reason.kind !== "normal" && reason.kind !== "killed";
      return isCrash && !isWatched && !isMain ? reportCrash(pid, reason) : DONE;
    }),
  );
  const ended = (): void => {
    // It was cancelled before it could start.
    if (exitReason === null) actor.die(finalReason(), isMain);
    onEnd?.(finalReason());
  };
  // It ends after its parent, and before the processes that were started earlier.
  return (actor.fiber = system.scope.add(living, ended, String(pid), parent?.fiber ?? null));
}

/** Runs `main` as the first process, and gives its result. The others are then shut down, one at a time. */
export function runProcesses<A, E>(main: Eff<A, E>): Eff<A, WithoutProcesses<E> | Concurrent> {
  requireEff(main, "The body of runProcesses");
  return inScope((scope) => {
    let result: { readonly value: A } | undefined;
    let exitReason = KILLED;
    const actor = new Actor(new System(scope));
    scope.order = "oneByOne";
    scope.hasResult = () => result !== undefined || exitReason !== KILLED;
    const fiber = start(
      actor,
      main.map((value) => (result = { value })),
      null,
      (reason) => {
        exitReason = reason;
        actor.system.hasMainEnded = true;
        scope.close();
      },
    );
    scope.scheduler.runNext(fiber);
    return () => {
      const wasOnlyCancelled = exitReason === KILLED && actor.leavingWith === null;
      if (result !== undefined && (exitReason.kind === "normal" || wasOnlyCancelled))
        return pure(result.value);
      throw exitReason.kind === "exception" ? exitReason.exception : new MainExitedError(exitReason);
    };
  });
}

/** `prepare` sees the new process before it first runs. */
export function spawnWith<A>(
  body: Eff<A, unknown>,
  prepare?: (child: Actor, parent: Actor) => void,
): Eff<Pid<A>, Process> {
  requireEff(body, "The body of a process");
  return called(
    "spawn",
    withActor((parent) =>
      withinBudget((fiber) =>
        wait<Pid<A>>(fiber, ITS_TURN, ({ scheduler }) => {
          const child = new Actor(parent.system);
          prepare?.(child, parent);
          const started = start(child, body, parent);
          // Or a finalizer that spawns could keep the system from ever ending.
          if (parent.system.hasMainEnded && parent.fiber?.isCancelled) started.cancel();
          scheduler.runNext(started);
          // The parent gets the pid even if the child has interrupted it by then.
          fiber.wake({ ok: true, value: child.pid });
          return null;
        }),
      ),
    ),
  );
}

/** Starts a process, which runs before its parent goes on. It sees the handlers around `runProcesses`. */
export function spawn<A, E>(body: Eff<A, E>): Eff<Pid<A>, Process | Spawned<E>> {
  return spawnWith(body);
}

/** `spawn` and `link` in one step. */
export function spawnLink<A, E>(body: Eff<A, E>): Eff<Pid<A>, Process | Spawned<E>> {
  return spawnWith(body, (child, parent) => child.link(parent));
}

export function self(): Eff<Pid, Process> {
  return withActor(({ pid }) => pure(pid));
}

export function makeRef(): Eff<Ref, Process> {
  return withActor(({ system }) => pure(system.newRef()));
}

/** Ends this process. Nothing can catch it; finalizers run. */
export function exit(reason: ExitReason = NORMAL): Eff<never, Process> {
  const leave = Own.exit(requireReason(reason));
  return withRow(reason.kind === "normal" ? heedSignals.flatMap(() => leave) : leave);
}

export function isAlive(pid: Pid): Eff<boolean, Process> {
  return statusOf(pid).map((status) => status !== "exited");
}

/** `"waiting"` is for anything but a message; `"exiting"` lasts while the finalizers run. */
export type ProcessStatus = "running" | "receiving" | "waiting" | "exiting" | "exited";

export function statusOf(pid: Pid): Eff<ProcessStatus, Process> {
  requirePid(pid);
  return processOperation((own) => pure(status(actorOf(pid), own)));
}

function status(actor: Actor | null, asker: Actor): ProcessStatus {
  if (actor === null) return "exited";
  if (actor.leavingWith !== null || actor.fiber?.isCancelled) return "exiting";
  if (actor === asker) return "running";
  if (actor.mailbox.isAwaited) return "receiving";
  return actor.fiber?.state === "waiting" || actor.fiber?.state === "inScope" ? "waiting" : "running";
}
