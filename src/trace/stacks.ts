import { segmentsOf, framesOf, promptsIn } from "../machine/walks.js";
import type { Slice } from "../machine/kernel/slices.js";
import { isRoot, PROMPT, type Prompt, type Segment } from "../machine/kernel/segments.js";
import type { TraceEvent, TraceFrame, TraceSegment, TraceStack } from "./events.js";
import { isLibraryFrame } from "./frames.js";
import type { Namer } from "./namer.js";
import { effectOf, standingOf } from "./standing.js";

/** How many marks and frames an event shows, so that its cost does not grow with the stack. */
const MAX_ENTRIES = 80;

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
    const { isScheduling } = standingOf(segment);
    for (const frame of framesOf(segment.frames)) {
      if (left-- <= 0) break;
      const shown = namer.frame(frame);
      if (shown !== null)
        frames.push(
          namer.folds && (isScheduling || isLibraryFrame(frame)) ? { ...shown, isFolded: true } : shown,
        );
    }
    described.push({ ...describeMark(segment, namer), frames, ...(left < 0 && { isCut: true }) });
    if (left-- <= 0) return { segments: described, isTruncated: left < -1 || segment.depth > 0 };
  }
  return { segments: described, isTruncated: false };
}

export function describeSlice(slice: Slice, namer: Namer): TraceStack {
  const marks = segmentsOf(slice).reverse();
  const { segments, isTruncated } = describeStack(marks, namer);
  if (segments.length < marks.length) return { segments, isTruncated };
  const { frames, isCut } = segments[segments.length - 1];
  return {
    segments: [...segments.slice(0, -1), { ...describeBase(slice, namer), frames, ...(isCut && { isCut }) }],
    isTruncated: isCut === true,
  };
}

/** After `control0` the outermost frames have no prompt under them, which shows as a boundary. */
export function describeBase({ keepsPrompt, prompt }: Slice, namer: Namer): Omit<TraceSegment, "frames"> {
  return keepsPrompt ? describeMark(prompt, namer) : { mark: "boundary" };
}

const MARKS = ["prompt", "mask", "clause", "liftH", "locally", "boundary", "watch"] as const;

function describeMark(segment: Segment, namer: Namer): Omit<TraceSegment, "frames"> {
  const effect = effectOf(segment);
  const described = {
    mark: MARKS[segment.kind],
    ...(effect && { effect: namer.effect(effect) }),
    ...namer.folded(standingOf(segment).isInternal),
    ...namer.detailsOf?.(segment),
  };
  if (segment.kind !== PROMPT) return described;
  return {
    ...described,
    prompt: namer.prompt(segment.id),
    ...(segment.kept !== undefined && { value: namer.value(segment.kept) }),
  };
}

/** The prompt that serves each effect at `top`. */
export function promptsServing(top: Segment): Set<Prompt> {
  return promptsIn(top, MAX_ENTRIES);
}

export function describeTargets(prompts: Iterable<Prompt>, namer: Namer): TraceEvent["targets"] {
  return Array.from(prompts, ({ subject, id }) => ({
    effect: namer.effect(subject.effect),
    prompt: namer.prompt(id),
  }));
}
