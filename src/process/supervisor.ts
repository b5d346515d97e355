import { badArgument, requireEff } from "../machine/diagnostics/checks.js";
import { DONE, withFiber } from "../concurrent/scheduler/switching.js";
import type { ResultOf, RowOf } from "../concurrent/types.js";
import { bracket, ensure, lazy, type Eff } from "../core/index.js";
import { withRow } from "../effects/support/retyped.js";
import { ChildList } from "./child-list.js";
import { withActor } from "./lifecycle.js";
import { client, protocol, type Call, type Serving } from "./protocol.js";
import { holdingStart } from "./readiness.js";
import { implement, serve } from "./server.js";
import type { Startup } from "./startup.js";
import { completeOptions, type SupervisorOptions } from "./supervisor-options.js";
import type { Pid, Process, Spawned } from "./types.js";

declare const children: unique symbol;

/** The result type of a supervisor, by which `childOf` knows its children. */
export interface Supervising<out Children> {
  /** Only types live here. */
  readonly [children]?: Children;
}

interface Supervision {
  child(name: string): Call<Pid<never> | undefined>;
}
const Supervision = /* @__PURE__ */ protocol<Supervision>("Supervisor", { child: "call" });

/**
 * The body of a supervisor process. It starts `bodies` in order and depth first, restarts one that ends in any way
 * but normally, and shuts them down, last first, when it ends itself.
 */
export function supervise<Bodies extends Record<string, Eff<unknown, unknown>>>(
  options: SupervisorOptions,
  bodies: Bodies,
): Eff<
  Supervising<{ [Name in keyof Bodies]: ResultOf<Bodies[Name]> }>,
  Process | Spawned<RowOf<Bodies[keyof Bodies]>>
> {
  const settings = completeOptions(options);
  if (typeof bodies !== "object" || bodies === null)
    throw badArgument("The children of a supervisor", "an object of bodies", bodies);
  const specified = Object.entries(bodies).map(([name, body]) => ({
    name,
    body: requireEff(body, `The child ${name}`),
  }));

  const supervising = holdingStart((ready) =>
    withActor((actor) =>
      withFiber(({ scheduler }) =>
        run(new ChildList(actor, scheduler, settings, specified), actor.startup, ready),
      ),
    ),
  );
  return withRow(supervising.map(() => ({})));
}

function run(list: ChildList, startup: Startup | null, ready: Eff<void, Process>): Eff<unknown, unknown> {
  let hasReported = false;
  const report = (): Eff<void, Process> => {
    if (hasReported || !list.haveStarted) return DONE;
    hasReported = true;
    return ready;
  };
  const countPass = (change: number): Eff<unknown> =>
    DONE.map(() => startup && (startup.firstPasses += change));
  const firstPass = bracket(
    countPass(1),
    () => list.advance(),
    () => countPass(-1),
  );
  const serving = serve([implement(Supervision, { child: (exchange, name) => list.find(name, exchange) })], {
    onMessage: (message) => list.take(message).flatMap(report),
  });
  return ensure(
    firstPass.flatMap(report).flatMap(() => serving),
    lazy(() => list.stopAll()),
  );
}

/** The pid of the child `name`, once it has started. As the address of a `client`, it follows the child through restarts. */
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
