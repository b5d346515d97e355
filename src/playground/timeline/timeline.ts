import type { Line, Step } from "../messages.js";
import type { Recording } from "../runner.js";
import { Forest } from "./forest.js";

/** A recording, indexed for the views. An index counts the steps that are not folded, from 0. */
export class Timeline {
  readonly steps: readonly Step[];
  readonly forest: Forest;
  readonly captures: number[] = [];
  /** The prompts that a `reset` has made. */
  readonly resets = new Set<number>();
  private readonly texts = new Map<number, [index: number, text: string][]>();

  constructor(readonly recording: Recording) {
    this.steps = recording.steps.filter(({ event }) => !event.isFolded);
    this.forest = new Forest(recording.steps.map(({ event }) => event));
    this.steps.forEach(({ event, objects = [] }, index) => {
      if (event.kind === "capture") this.captures.push(index);
      if (event.kind === "handle" && event.operator) this.resets.add(event.prompt);
      for (const [object, text] of objects) {
        if (!this.texts.has(object)) this.texts.set(object, []);
        this.texts.get(object)?.push([index, text]);
      }
    });
  }

  get last(): number {
    return this.steps.length - 1;
  }

  textOf(object: number, index: number): string {
    return this.texts.get(object)?.findLast(([since]) => since <= index)?.[1] ?? "…";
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
