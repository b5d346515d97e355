import { byId, element } from "../dom.js";
import type { Line } from "../messages.js";
import type { Timeline } from "../timeline/timeline.js";

const output = byId("output", HTMLElement);

/** What the program prints is hidden until its step, so that a class can predict it. */
export function drawOutput(timeline: Timeline, index: number): void {
  const { lines, problem } = timeline.recording;
  const isDue = (line: Line): boolean => line.kind === "warning" || timeline.indexOf(line) <= index;
  const due = lines.filter(isDue);
  output.replaceChildren(
    ...due.map(({ kind, text }) => element("div", kind, `${text}\n`)),
    ...(problem && index >= timeline.last ? [element("div", "problem", problem.text)] : []),
  );
  output.classList.toggle("has-more", index < timeline.last);
  // A problem starts with its message.
  const last = output.lastElementChild;
  output.scrollTop = last instanceof HTMLElement ? last.offsetTop : 0;
}
