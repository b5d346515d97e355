/* Ways to read a stack or a slice, none of which changes it. */
import { resumeFinalizer } from "./kernel/finalizers.js";
import { nearestGuard, splicedFrames, type Frame } from "./kernel/frames.js";
import type { Prompt, Segment } from "./kernel/segments.js";
import type { Slice } from "./kernel/slices.js";
import { bindingsOf, lookup, LOST_TARGETS, type Targets } from "./kernel/targets.js";
import { resumeAbort } from "./kernel/unwinding.js";

/** Outermost first. */
export function segmentsOf(slice: Slice): Segment[] {
  const segments: Segment[] = [slice.prompt];
  for (let mark: Segment = slice.prompt; mark.parent !== null; mark = mark.parent) segments.push(mark.parent);
  return segments;
}

/** Innermost first. A frame that stands for a list, as a splice does, gives way to what is `inside` it. */
export function* framesOf(frames: Frame | null, inside = splicedFrames): Generator<Frame> {
  for (const pending = [frames]; pending.length > 0;) {
    const frame = pending.pop();
    if (!frame) continue;
    const inner = inside(frame);
    pending.push(frame.next, inner);
    if (inner === null) yield frame;
  }
}

/** Whether any guard among `frames`, with splices opened, passes `test`. */
export function hasGuard(frames: Frame | null, test: (guard: Frame) => boolean): boolean {
  for (const lists = [frames]; lists.length > 0;) {
    const found = nearestGuard(lists.pop() ?? null);
    if (found === null) continue;
    const spliced = splicedFrames(found);
    if (spliced === null && test(found)) return true;
    lists.push(found.next, spliced);
  }
  return false;
}

/** Whether the code above `segments` is inside a running finalizer or a bracket's acquire. */
export function isInFinalizer(segments: Segment[]): boolean {
  return segments.some(({ frames }) => hasGuard(frames, isUnderFinalizer));
}

function isUnderFinalizer({ resume }: Frame): boolean {
  return resume === resumeFinalizer || resume === resumeAbort;
}

/** The prompt that serves each effect, innermost first, among the first `limit` bindings. */
export function promptsIn(targets: Targets, limit = Infinity): Set<Prompt> {
  const prompts = new Set<Prompt>();
  for (let binding = bindingsOf(targets); binding !== null && limit-- > 0; binding = binding.outer) {
    const prompt = binding === LOST_TARGETS ? null : lookup(targets, binding.effectId);
    if (prompt !== null) prompts.add(prompt);
  }
  return prompts;
}

export function areLost(targets: Targets): boolean {
  while (targets.outer !== null) targets = targets.outer;
  return targets === LOST_TARGETS;
}
