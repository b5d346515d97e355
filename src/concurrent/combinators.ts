import { pure, type Eff } from "../core/index.js";
import { CancelledError } from "./errors.js";
import { noResultFrom, resultOf } from "./fibers.js";
import { outcomeOf, type Outcome } from "./outcomes.js";
import { noteWrite } from "./scheduler/observer.js";
import { inScope, valueOf } from "./scheduler/scope.js";
import { called } from "./scheduler/switching.js";
import { badArgument, requireCount, requireEff, requireOptions } from "../machine/diagnostics/checks.js";
import type { Ending, Fiber } from "./scheduler/fiber.js";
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
  return runEach("all", requireEffs(bodies, "all"), options, null);
}

/** `all`, but it gives the outcome of each body, and neither an exception nor an Error effect cancels the rest. */
export function allSettled<const Bodies extends AnyEffs>(
  bodies: Bodies,
  options?: AllOptions,
): Eff<
  { -readonly [I in keyof Bodies]: Outcome<ResultOf<Bodies[I]>, RowOf<Bodies[I]>> },
  RowOf<Bodies[number]> | Concurrent
>;
export function allSettled(bodies: AnyEffs, options: AllOptions = {}): Eff<unknown[], unknown> {
  return runEach("allSettled", requireEffs(bodies, "allSettled").map(outcomeOf), options, (fiber) => ({
    ok: false,
    error: noResultFrom(fiber),
  }));
}

/** `standIn` gives the result of a fiber that has ended itself. If there is none, such a fiber fails the whole. */
function runEach(
  user: string,
  bodies: AnyEffs,
  options: AllOptions,
  standIn: ((fiber: Fiber) => unknown) | null,
): Eff<unknown[], unknown> {
  const { limit = Infinity } = requireOptions(options, user, ["limit"]);
  requireCount(limit, 1, `The limit of ${user}`);
  return called(
    user,
    inScope((scope) => {
      const fibers: Fiber[] = [];
      let endedItself: Fiber | undefined;
      const startNext = (): unknown =>
        fibers.length < bodies.length && fibers.push(scope.spawn(bodies[fibers.length], onEnd));
      const onEnd = (fiber: Fiber): void => {
        if (limit < bodies.length) noteWrite(scope.id);
        if (scope.isClosing) return;
        if (standIn !== null) fiber.ending ??= { value: standIn(fiber) };
        if (fiber.ending !== null) return void startNext();
        endedItself = fiber;
        scope.close();
      };
      scope.hasResult = () =>
        fibers.length === bodies.length && fibers.every(({ ending }) => ending !== null);
      for (let started = 0; started < limit && startNext(); started++);
      return () => pure((endedItself ? [endedItself] : fibers).map(resultOf));
    }),
  );
}

/** Runs each body in a fiber, and gives the first result once the others have been cancelled. A failure wins too. */
export function race<const Bodies extends AnyEffs>(
  bodies: Bodies,
): Eff<ResultOf<Bodies[number]>, RowOf<Bodies[number]> | Concurrent> {
  const checked = requireEffs(bodies, "race");
  if (checked.length === 0) throw badArgument("A race", "between one or more computations", "empty");
  return called(
    "race",
    inScope((scope) => {
      let winner: Ending = null;
      const onEnd = ({ ending }: Fiber): void => {
        if (winner !== null || ending === null) return;
        winner = ending;
        scope.close();
      };
      scope.hasResult = () => winner !== null;
      for (const body of checked) scope.spawn(body, onEnd);
      return () => {
        if (winner === null)
          throw new CancelledError("There is no result from the race: every fiber ended itself.");
        return pure(valueOf(winner));
      };
    }),
  );
}
