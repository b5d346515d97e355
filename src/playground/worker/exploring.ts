/* `explore` runs a program thousands of times. Those runs are not recorded, and one of them is then run again. */
import * as concurrent from "../../concurrent/index.js";
import type { Eff, RunOptions } from "../../core/index.js";
import type { Tape } from "./tape.js";

interface Found {
  readonly body: Eff<unknown>;
  readonly options: RunOptions;
  readonly interleaving: concurrent.Interleaving<unknown>;
}

export class Exploring {
  /** For each exploration, its first failure, or else its first interleaving. */
  private readonly found = new Map<object, Found>();
  /** The bodies for which the program has itself run a schedule. */
  private readonly replayed = new Set<unknown>();

  constructor(private readonly tape: Tape) {}

  /** What the program gets as eff-vm/concurrent. */
  readonly module = {
    ...concurrent,
    explore: (
      body: Eff<unknown>,
      options: concurrent.ExploreOptions = {},
    ): concurrent.Exploration<unknown> => {
      const exploration = concurrent.explore(body, options);
      const next = exploration.next.bind(exploration);
      exploration.next = () => {
        const result = this.tape.unrecorded(next);
        const earlier = this.found.get(exploration)?.interleaving;
        if (!result.done && (earlier === undefined || (earlier.ok && !result.value.ok))) {
          const { replay, maxDepth } = options;
          this.found.set(exploration, { body, options: { replay, maxDepth }, interleaving: result.value });
        }
        return result;
      };
      return exploration;
    },
    simulate: (body: Eff<unknown>, options?: concurrent.SimulateOptions): unknown => {
      if (options?.schedule) this.replayed.add(body);
      return concurrent.simulate(body, options);
    },
    shrinkSchedule: this.unrecorded(concurrent.shrinkSchedule),
    describeSchedule: this.unrecorded(concurrent.describeSchedule),
  };

  /** It comes after the program's end, so that what the body changes or prints cannot alter the program's results. */
  replay(announce: (text: string) => void): void {
    for (const { body, options, interleaving } of this.found.values()) {
      const { ok, schedule } = interleaving;
      if (this.replayed.has(body)) continue;
      announce(
        `The playground runs again ${ok ? "the first schedule of explore" : "the first schedule that failed"}: [${schedule.join(", ")}].`,
      );
      try {
        concurrent.simulate(body, { ...options, schedule });
      } catch (error) {
        announce(`It ends with ${error}`);
      }
    }
  }

  private unrecorded<Arguments extends unknown[], A>(
    f: (...args: Arguments) => A,
  ): (...args: Arguments) => A {
    return (...args) => this.tape.unrecorded(() => f(...args));
  }
}
