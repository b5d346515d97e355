import type { Line, Sight, Step } from "../messages.js";
import type { Recording } from "../runner.js";
import { Forest, type Node } from "./forest.js";

/** A recording, indexed for the views. An index counts the steps that are not folded, from 0. */
export class Timeline {
  readonly steps: readonly Step[];
  readonly forest: Forest;
  readonly captures: number[] = [];
  /** The prompts that a `reset` has made. */
  readonly resets = new Set<number>();
  private readonly sights = new Map<number, [index: number, sight: Sight][]>();

  constructor(readonly recording: Recording) {
    this.steps = recording.steps.filter(({ event }) => !event.isFolded);
    this.forest = new Forest(recording.steps.map(({ event }) => event));
    this.steps.forEach(({ event, objects = [] }, index) => {
      if (event.kind === "capture") this.captures.push(index);
      if (event.kind === "handle" && event.operator) this.resets.add(event.prompt);
      for (const sight of objects) {
        if (!this.sights.has(sight.object)) this.sights.set(sight.object, []);
        this.sights.get(sight.object)?.push([index, sight]);
      }
    });
  }

  get last(): number {
    return this.steps.length - 1;
  }

  sightOf(object: number, index: number): Sight | undefined {
    return this.sights.get(object)?.findLast(([since]) => since <= index)?.[1];
  }

  /** An owned object as a continuation will put it back: as at the capture, or as when it came to be owned, if later. */
  ownedSightOf(object: number, capturedAt: number, store: number): Sight | undefined {
    const [ownedAt = 0] = this.sights.get(object)?.find(([, sight]) => sight.store === store) ?? [];
    return this.sightOf(object, Math.max(capturedAt, ownedAt));
  }

  /** The variables of the last body to end in a branch, as text. */
  lastVariablesOf({ start, end }: Node): string {
    let at = end;
    while (at > start && this.steps[at].ended === undefined) at--;
    const { variables = [] } = (at > start && this.steps[at].ended?.at(-1)) || {};
    return variables
      .map(
        ([name, value]) => `${name} = ${typeof value === "number" ? this.sightOf(value, at)?.text : value}`,
      )
      .join(", ");
  }

  /** The index from which `line` is on show. What is printed after a run belongs to the run's last step. */
  indexOf({ after }: Line): number {
    const [before, next] = [this.steps[after - 1]?.event, this.steps[after]?.event];
    const followsRun =
      before !== undefined &&
      (next === undefined || (before.run !== next.run && this.forest.rootAt(after - 1)?.end === after - 1));
    return followsRun ? after - 1 : after;
  }
}
