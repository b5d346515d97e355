import { segmentsOf, type Slice } from "../machine/continuation.js";
import { CLAUSE, isRoot, LIFT, LOCALLY, MASK, PROMPT, WATCH, type Segment } from "../machine/segments.js";
import { lookup, type Targets } from "../machine/targets.js";
import type { TraceEvent, TraceFrame, TraceSegment, TraceStack } from "./events.js";
import { describeFrame, framesOf } from "./frames.js";

/** How many marks and frames an event shows, so that its cost does not grow with the stack. */
const MAX_ENTRIES = 80;

/** How a trace names the things that have an identity. */
export interface Namer {
  prompt(id: number): number;
  value(value: unknown): string;
}

export function* stackFrom(top: Segment): Generator<Segment> {
  for (let mark = top; ; mark = mark.parent) {
    yield mark;
    if (isRoot(mark)) return;
  }
}

export function describeStack(segments: Iterable<Segment>, namer: Namer): TraceStack {
  const described: TraceSegment[] = [];
  let left = MAX_ENTRIES;
  for (const segment of segments) {
    const frames: TraceFrame[] = [];
    described.push({ ...describeMark(segment, namer), frames });
    for (const frame of framesOf(segment.frames)) {
      if (left-- <= 0) break;
      const shown = describeFrame(frame);
      if (shown !== null) frames.push(shown);
    }
    if (left-- <= 0) return { segments: described, isTruncated: left < -1 || !isRoot(segment) };
  }
  return { segments: described, isTruncated: false };
}

/** After `control0` the outermost frames have no prompt under them, which shows as a boundary. */
export function describeSlice(slice: Slice, namer: Namer): TraceStack {
  const { segments, isTruncated } = describeStack(segmentsOf(slice).reverse(), namer);
  const outermost = segments[segments.length - 1];
  if (slice.keepsPrompt || isTruncated) return { segments, isTruncated };
  return {
    segments: [...segments.slice(0, -1), { mark: "boundary", frames: outermost.frames }],
    isTruncated,
  };
}

function describeMark(segment: Segment, namer: Namer): Omit<TraceSegment, "frames"> {
  switch (segment.kind) {
    case PROMPT: {
      const value = segment.kept === undefined ? {} : { value: namer.value(segment.kept) };
      return {
        mark: "prompt",
        effect: segment.subject.effect.name,
        prompt: namer.prompt(segment.id),
        ...value,
      };
    }
    case CLAUSE:
    case MASK:
      return { mark: segment.kind === MASK ? "mask" : "clause", effect: segment.subject.name };
    case LIFT:
    case LOCALLY:
      return {
        mark: segment.kind === LIFT ? "liftH" : "locally",
        effect: segment.subject.operation.effect.name,
      };
    default:
      return { mark: segment.kind === WATCH ? "watch" : "boundary" };
  }
}

export function describeTargets(targets: Targets, namer: Namer): TraceEvent["targets"] {
  const served = new Map<object, { effect: string; prompt: number }>();
  let left = MAX_ENTRIES;
  for (let binding = targets; binding.effect && binding.outer && left-- > 0; binding = binding.outer) {
    const prompt = lookup(targets, binding.effect);
    if (prompt) served.set(binding.effect, { effect: binding.effect.name, prompt: namer.prompt(prompt.id) });
  }
  return [...served.values()];
}
