import { nameOf } from "../concurrent/fibers.js";
import { Fiber, Handle } from "../concurrent/scheduler/fiber.js";
import { isEffectOfPrompt } from "../control/prompts.js";
import { Finished, Waiting } from "../core/io.js";
import type { Slice } from "../machine/kernel/slices.js";
import type { Frame } from "../machine/kernel/frames.js";
import type { EffectKey } from "../machine/kernel/handlers.js";
import type { Segment } from "../machine/kernel/segments.js";
import type { Run } from "../machine/runs.js";
import type { TraceFrame } from "./events.js";
import { describeFrame, siteOf } from "./frames.js";
import { show } from "./show.js";

/** Numbers things from 1, in the order in which they are first seen, so that a trace is the same each time. */
export function numberer<Key>(numbers: {
  get(key: Key): number | undefined;
  set(key: Key, number: number): unknown;
}): (key: Key) => number {
  let count = 0;
  return (key) => {
    if (numbers.get(key) === undefined) numbers.set(key, ++count);
    return numbers.get(key) ?? count;
  };
}

/** How a trace names and shows things. */
export class Namer {
  readonly prompt = numberer(new Map<number, number>());
  readonly run = numberer(new WeakMap<Run, number>());
  readonly continuation = numberer(new WeakMap<Slice, number>());
  readonly names = new WeakMap<object, string>();
  private readonly namesakes = new Map<string, (effect: EffectKey) => number>();

  /** Without `folds`, nothing counts as the library's own. */
  constructor(readonly folds: boolean) {}

  value(value: unknown): string {
    return show(value instanceof Finished ? value.value : value, (object) => this.nameOf(object));
  }

  /** That of a fiber or a continuation. */
  nameOf(object: object): string | undefined {
    if (object instanceof Waiting) return "<waiting>";
    return object instanceof Handle || object instanceof Fiber ? nameOf(object) : this.names.get(object);
  }

  /** The prompts of `newPrompt` are often left with one name, so the second is `Prompt2`. */
  effect(effect: EffectKey): string {
    const { name } = effect;
    if (!isEffectOfPrompt(effect)) return name;
    const numberOf = this.namesakes.get(name) ?? numberer(new WeakMap<EffectKey, number>());
    this.namesakes.set(name, numberOf);
    return numberOf(effect) === 1 ? name : `${name}${numberOf(effect)}`;
  }

  frame(frame: Frame): TraceFrame | null {
    return describeFrame(frame);
  }

  /** Further fields for the description of a mark. A trace has none. */
  detailsOf?(mark: Segment): object;

  /** The compiler's text for the place at which `frame` waits, if it is a frame and has one. */
  siteOf(frame: unknown): string | undefined {
    return siteOf(frame);
  }

  folded(isLibrarys: boolean | undefined): { isFolded?: true } {
    return this.folds && isLibrarys ? { isFolded: true } : {};
  }
}
