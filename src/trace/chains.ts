import { Frame } from "../machine/frames.js";
import type { Run } from "../machine/loop.js";
import type { TraceFrame } from "./events.js";
import { describeFrame, functionStartedBy } from "./frames.js";
import { describeStack, stackFrom } from "./stacks.js";
import type { Call } from "./stepper.js";

const GLUE = ["map", "flatMap"];

/** Orders the starts of runs and the errors that leave them. */
let clock = 0;
const starts = new WeakMap<Run, number>();
/** What was last added to an error's `stack`, and when. */
const attached = new WeakMap<Error, { readonly chain: string; readonly time: number }>();

/** Remembers where each error started, to say so in its `stack` if it leaves the run. */
export class ErrorChains {
  private readonly chains = new WeakMap<Error, string>();
  private readonly start: number;

  constructor(run: Run) {
    this.start = starts.get(run) ?? ++clock;
    starts.set(run, this.start);
  }

  note(error: unknown, { top, step, a }: Call): void {
    if (!(error instanceof Error) || this.chains.has(error)) return;
    // The function that threw is no frame: it had just been started or popped. Its own line is in the stack already.
    const thrower = a instanceof Frame ? describeFrame(a)?.name : functionStartedBy(step, a);
    const { segments, isTruncated } = describeStack(stackFrom(top), { prompt: (id) => id, value: () => "" });
    const lines = framesToLines(thrower === undefined ? [] : [{ name: thrower }]);
    for (const { mark, effect, frames } of segments) {
      lines.push(...framesToLines(frames));
      if (mark === "prompt") lines.push(`the handler of ${effect}`);
      if (mark === "clause") lines.push(`a clause of ${effect}`);
    }
    if (isTruncated) lines.push("…");
    this.chains.set(
      error,
      collapse(lines)
        .map((line) => `\n    through ${line}`)
        .join(""),
    );
  }

  attach(error: unknown): void {
    if (!(error instanceof Error) || typeof error.stack !== "string") return;
    const last = attached.get(error);
    const old = last && error.stack.endsWith(last.chain) ? last.chain : "";
    // The chain of a run inside this one goes on. That of an earlier run, which threw the same object, is stale.
    const chain = (last && last.time > this.start ? old : "") + (this.chains.get(error) ?? "");
    attached.set(error, { chain, time: ++clock });
    const own = error.stack.slice(0, error.stack.length - old.length);
    // SpiderMonkey ends a stack with a line break. `Reflect.set` leaves a frozen error alone.
    Reflect.set(error, "stack", (chain ? own.replace(/\n$/, "") : own) + chain);
  }
}

function framesToLines(frames: readonly TraceFrame[]): string[] {
  return frames
    .filter(({ name }) => !GLUE.includes(name))
    .map(({ name, position }) =>
      position ? `${name} (${position.file}:${position.line}:${position.column})` : name,
    );
}

function collapse(lines: string[]): string[] {
  const runs: { line: string; count: number }[] = [];
  for (const line of lines) {
    const last = runs.at(-1);
    if (last?.line === line) last.count++;
    else runs.push({ line, count: 1 });
  }
  return runs.map(({ line, count }) => (count === 1 ? line : `${line}, ${count} times`));
}
