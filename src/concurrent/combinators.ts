import { pure, type Eff } from "../core/index.js";
import { CancelledError } from "./errors.js";
import { resultOf } from "./fibers.js";
import { inGroup, valueOf } from "./group.js";
import { requireCount, requireOptions } from "./options.js";
import { badArgument, requireEff } from "./switching.js";
import type { Ending, Task } from "./task.js";
import type { Concurrent, ResultOf, RowOf } from "./types.js";

type AnyEffs = readonly Eff<unknown, unknown>[];

function requireEffs(bodies: AnyEffs, user: string): AnyEffs {
  if (!Array.isArray(bodies)) throw badArgument(`The argument of ${user}`, "an array", bodies);
  const what = `Each item of ${user}`;
  return Array.from(bodies, (body) => requireEff(body, what));
}

export interface AllOptions {
  /** How many may run at once. */
  readonly limit?: number;
}

/** Runs each body in a fiber, and gives their results in order. If one fails, the rest are cancelled. */
export function all<const Bodies extends AnyEffs>(
  bodies: Bodies,
  options?: AllOptions,
): Eff<{ -readonly [I in keyof Bodies]: ResultOf<Bodies[I]> }, RowOf<Bodies[number]> | Concurrent>;
export function all(bodies: AnyEffs, options: AllOptions = {}): Eff<unknown[], unknown> {
  const checked = requireEffs(bodies, "all");
  const { limit = Infinity } = requireOptions(options, "all");
  requireCount(limit, 1, "The limit of all");
  return inGroup((group) => {
    const tasks: Task[] = [];
    let endedItself: Task | undefined;
    const startNext = (): unknown =>
      tasks.length < checked.length && tasks.push(group.spawn(checked[tasks.length], onEnd));
    const onEnd = (task: Task): void => {
      if (group.isClosing) return;
      if (task.ending !== null) return void startNext();
      endedItself = task;
      group.close();
    };
    group.hasResult = () => tasks.length === checked.length && tasks.every(({ ending }) => ending !== null);
    for (let started = 0; started < limit && startNext(); started++);
    return () => pure((endedItself ? [endedItself] : tasks).map(resultOf));
  });
}

/** Runs each body in a fiber, and gives the first result once the others have been cancelled. A failure wins too. */
export function race<const Bodies extends AnyEffs>(
  bodies: Bodies,
): Eff<ResultOf<Bodies[number]>, RowOf<Bodies[number]> | Concurrent> {
  const checked = requireEffs(bodies, "race");
  if (checked.length === 0) throw badArgument("A race", "between one or more computations", "empty");
  return inGroup((group) => {
    let winner: Ending = null;
    const onEnd = ({ ending }: Task): void => {
      if (winner !== null || ending === null) return;
      winner = ending;
      group.close();
    };
    group.hasResult = () => winner !== null;
    for (const body of checked) group.spawn(body, onEnd);
    return () => {
      if (winner === null)
        throw new CancelledError("There is no result from the race: every fiber ended itself.");
      return pure(valueOf(winner));
    };
  });
}
