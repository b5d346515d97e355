/* Where each button of the player leads from the step at `index`. */
import type { Timeline } from "./timeline.js";

export type Move = (timeline: Timeline, index: number) => number;
type Test = (timeline: Timeline, index: number) => boolean;

function find(timeline: Timeline, from: number, direction: 1 | -1, test: Test): number {
  let index = from + direction;
  while (index > 0 && index < timeline.last && !test(timeline, index)) index += direction;
  return index;
}

const isCapture: Test = ({ steps }, index) => steps[index].event.kind === "capture";

const isResult: Test = ({ steps, forest }, index) =>
  forest.nodeAt(index)?.returnedAt === index ||
  forest.rootAt(index)?.end === index ||
  steps[index].event.kind === "end";

/** The next step of the same run and fiber that stands on fewer than `depth` marks. */
function under(timeline: Timeline, from: number, depth: number): number {
  const { fiber, run } = timeline.steps[from].event;
  return find(
    timeline,
    from,
    1,
    ({ steps }, index) =>
      steps[index].event.run === run &&
      steps[index].event.fiber === fiber &&
      (steps[index].event.depth ?? 0) < depth,
  );
}

/** Past all that this step starts: a resumption with its branches, a handler's body, a clause, or a wait. */
const over: Move = (timeline, index) => {
  const { event } = timeline.steps[index];
  const { kind, depth = 0 } = event;
  if (kind === "resume" || kind === "discard") return (timeline.forest.nodeAt(index)?.end ?? index) + 1;
  if (kind === "wait") return under(timeline, index, Infinity);
  if (kind === "send") return under(timeline, index, depth + 1);
  if (kind !== "handle") return index + 1;
  // Continuations take the prompt away and bring it back, so the handler is done after its last sight.
  const hasPrompt = ({ event: { stack } }: Timeline["steps"][number]): boolean =>
    stack.segments.some(({ prompt }) => prompt === event.prompt);
  return timeline.steps.findLastIndex(hasPrompt) + 1;
};

/** Out of the resumption that is running, or else out of the innermost mark. */
const out: Move = (timeline, index) => {
  const node = timeline.forest.nodeAt(index);
  if (node?.parent) return node.end + 1;
  const { depth = 0 } = timeline.steps[index].event;
  return depth > 0 ? under(timeline, index, depth) : Math.max(node?.end ?? 0, index + 1);
};

export const MOVES = {
  back: (_, index) => index - 1,
  forward: (_, index) => index + 1,
  first: () => 0,
  last: ({ last }) => last,
  over,
  out,
  capture: (timeline, index) => find(timeline, index, 1, isCapture),
  result: (timeline, index) => find(timeline, index, 1, isResult),
  earlierCapture: (timeline, index) => find(timeline, index, -1, isCapture),
  earlierResult: (timeline, index) => find(timeline, index, -1, isResult),
} satisfies Record<string, Move>;
