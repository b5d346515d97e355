import type { Step } from "./kernel/computation.js";
import { Frame, type Signal } from "./kernel/frames.js";
import type { Segment } from "./kernel/segments.js";

/** What a compiled function saves. Its other fields are its variables. */
export interface Saved {
  /** The site at which it waits. An odd one is inside a `try`. */
  readonly at: number;
  /** The file, line and column of that site, and perhaps more after them. The library's own functions leave it out. */
  where?: string;
  /**
   * Which field is which variable: `v0 total 2 6,v1* seen 4 4`. Each entry has a field, with a star if it holds a box, the
   * name in the source, and the first and last `at` for which that holds. Code with no positions leaves it out.
   */
  readonly names?: string;
}

export function resumeCompiled(
  top: Segment,
  room: number,
  { a: step, b: saved }: Frame,
  value: unknown,
  signal: Signal,
): unknown {
  return step(top, toResume(room), saved, value, signal);
}

/** A compiled step is told that it is being resumed by getting its room negated. V8 would check a plain minus for -0. */
function toResume(room: number): number {
  return 0 - room;
}

export function savedBy({ resume, b: saved }: Frame): Saved | undefined {
  return resume === resumeCompiled ? saved : undefined;
}

/** A call that has to know when it returns: see Note [Boxes] in runtime/boxes.ts. */
export interface Ending {
  end(): void;
}

/** The frame under such a call. It is no call itself, so traces and the depth limit pass over it. */
export function endOfCall(call: Ending): Frame {
  return new Frame(resumeEndOfCall, call);
}

function resumeEndOfCall(_top: Segment, _room: number, { a: call }: Frame, value: unknown): unknown {
  call.end();
  return value;
}

export function endedBy({ resume, a: call }: Frame): Ending | undefined {
  return resume === resumeEndOfCall ? call : undefined;
}

/** The file, line and column of a `where`, without what follows them. */
export function placeOf(where: string): string {
  return `${/.*?:\d+:\d+/.exec(where)}`;
}

/** The compiler adds `$` and a number to a function's name. */
export function sourceName(step: Step): string {
  return step.name.replace(/\$+\d+$/, "");
}
