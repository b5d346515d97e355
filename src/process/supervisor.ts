import {
  badArgument,
  requireCount,
  requireDelay,
  requireEff,
  noteUnknownOptions,
} from "../machine/diagnostics/checks.js";
import { DONE } from "../concurrent/scheduler/switching.js";
import { now } from "../concurrent/time.js";
import type { ResultOf, RowOf } from "../concurrent/types.js";
import { ensure, forEach, lazy, pure, type Eff } from "../core/index.js";
import { withRow } from "../effects/support/retyped.js";
import { reportCrash } from "./crash-log.js";
import { demonitor, isDown, shutDownAndWait, startMonitor } from "./failure.js";
import { exit, spawnWith } from "./lifecycle.js";
import { client, protocol, type Call, type Serving } from "./protocol.js";
import { describeReason } from "./reasons.js";
import { implement, serve } from "./server.js";
import type { Down, Pid, Process, Ref, Spawned } from "./types.js";

declare const children: unique symbol;

export interface SupervisorOptions {
  /** Whether a crash restarts that child alone, or all that are running. */
  readonly strategy: "oneForOne" | "oneForAll";
  /** More restarts than this within `within` milliseconds end the supervisor. The defaults are 3 and 5,000. */
  readonly maxRestarts?: number;
  readonly within?: number;
  /** How many milliseconds a child may take to shut down. After that it is reported to `CrashLog`, and left behind. */
  readonly shutdownWithin?: number;
}

/** The result type of a supervisor, by which `childOf` knows its children. */
export interface Supervising<out Children> {
  /** Only types live here. */
  readonly [children]?: Children;
}

/** The error in the exit reason of a supervisor that has given up. Its `cause` is the reason of the last crash. */
export class RestartLimitError extends Error {
  override readonly name = "RestartLimitError";
}

/** The error in the report of a child that took longer than `shutdownWithin` to shut down. */
export class ShutdownTimeoutError extends Error {
  override readonly name = "ShutdownTimeoutError";
}

interface Supervision {
  child(name: string): Call<Pid<never> | undefined>;
}
const Supervision = /* @__PURE__ */ protocol<Supervision>("Supervisor", { child: "call" });

interface Child {
  readonly name: string;
  readonly body: Eff<never, unknown>;
  pid?: Pid<never>;
  /** Set while it is running, or has crashed and is yet to be restarted. */
  monitor?: Ref;
  /** It has ended normally, though its `Down` may still be unread. */
  isFinished?: boolean;
}

/**
 * The body of a supervisor process. It starts `bodies` in order, restarts one that ends in any way but normally,
 * and shuts them down, last first, when it ends itself.
 */
export function supervise<Bodies extends Record<string, Eff<unknown, unknown>>>(
  options: SupervisorOptions,
  bodies: Bodies,
): Eff<
  Supervising<{ [Name in keyof Bodies]: ResultOf<Bodies[Name]> }>,
  Process | Spawned<RowOf<Bodies[keyof Bodies]>>
> {
  noteUnknownOptions(options, ["strategy", "maxRestarts", "within", "shutdownWithin"]);
  const { strategy, maxRestarts = 3, within = 5000, shutdownWithin = Infinity } = options ?? {};
  if (strategy !== "oneForOne" && strategy !== "oneForAll")
    throw badArgument("The strategy", '"oneForOne" or "oneForAll"', strategy);
  requireCount(maxRestarts, 0, "maxRestarts");
  // An empty window would hold no restarts, and so switch the limit off.
  if (requireDelay(within, "The within of a supervisor") <= 0)
    throw badArgument("The within of a supervisor", "more than 0", within);
  if (requireDelay(shutdownWithin, "The shutdownWithin of a supervisor") < 0)
    throw badArgument("The shutdownWithin of a supervisor", "0 or more", shutdownWithin);
  if (typeof bodies !== "object" || bodies === null)
    throw badArgument("The children of a supervisor", "an object of bodies", bodies);
  const specified = Object.entries(bodies).map(([name, body]) => ({
    name,
    body: requireEff(body, `The child ${name}`),
  }));

  const supervising = lazy(() => {
    const all = new Map(specified.map((child): [string, Child] => [child.name, { ...child }]));
    const byMonitor = new Map<Ref, Child>();
    const restartTimes: number[] = [];

    const start = (child: Child): Eff<unknown, Process> =>
      spawnWith(child.body, (actor, supervisor) => {
        const { pid } = actor;
        child.pid = pid;
        const supervised = (supervisor.supervised ??= new Set()).add(actor);
        actor.onDeath(() => supervised.delete(actor));
        // One that was left behind may end after its successor has started.
        actor.onDeath(({ kind }) => child.pid === pid && (child.isFinished = kind === "normal"));
        byMonitor.set((child.monitor = startMonitor(supervisor, pid)), child);
      });
    const stop = (child: Child): Eff<unknown, Process> => {
      const { pid, monitor } = child;
      if (pid === undefined || monitor === undefined) return DONE;
      const late = (): Eff<void> => {
        const error = new ShutdownTimeoutError(
          `The child ${child.name} did not shut down within ${shutdownWithin} ms.`,
        );
        return reportCrash(pid, { kind: "error", error });
      };
      return shutDownAndWait(pid, shutdownWithin)
        .flatMap((isDead) => (isDead ? DONE : late()))
        .flatMap(() => demonitor(monitor))
        .map(() => {
          byMonitor.delete(monitor);
          child.monitor = undefined;
        });
    };
    const stopAll = (some: Child[]): Eff<unknown, Process> => forEach([...some].reverse(), stop);

    const restart = (child: Child, { reason }: Down, time: number): Eff<unknown, Process> => {
      while (restartTimes.length > 0 && restartTimes[0] <= time - within) restartTimes.shift();
      if (restartTimes.push(time) > maxRestarts) {
        const message = `More than ${maxRestarts} restarts in ${within} ms. The last was of ${child.name}, after ${describeReason(reason)}.`;
        return exit({ kind: "error", error: new RestartLimitError(message, { cause: reason }) });
      }
      const affected =
        strategy === "oneForOne" ? [child] : [...all.values()].filter(({ monitor }) => monitor !== undefined);
      return stopAll(affected).flatMap(() =>
        forEach(
          affected.filter(({ isFinished }) => !isFinished),
          start,
        ),
      );
    };
    const onMessage = (message: unknown): Eff<unknown, unknown> => {
      const child = isDown(message) && byMonitor.get(message.ref);
      if (!child) return DONE;
      return message.reason.kind === "normal"
        ? stop(child)
        : now().flatMap((time) => restart(child, message, time));
    };

    const serving = serve(
      [implement(Supervision, { child: (_exchange, name) => pure(all.get(name)?.pid) })],
      { onMessage },
    );
    return ensure(
      forEach(all.values(), start).flatMap(() => serving),
      lazy(() => stopAll([...all.values()])),
    );
  });
  return withRow(supervising.map(() => ({})));
}

/** The pid that the child `name` has now. As the address of a `client`, it follows the child through restarts. */
export function childOf<Children, Name extends keyof Children & string>(
  supervisor: Pid<Supervising<Children>>,
  name: Name,
): Eff<Pid<Children[Name]>, Process>;
export function childOf(supervisor: Pid, name: string): Eff<Pid, Process> {
  // Every supervisor serves this protocol, which its public type keeps to itself.
  return client(Supervision, supervisor as Pid<Serving<Supervision>>)
    .child(name)
    .map((pid) => {
      if (pid === undefined) throw badArgument("The name given to childOf", "that of a child", name);
      return pid;
    });
}
