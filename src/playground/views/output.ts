import { byId, element } from "../dom.js";
import type { Line, Problem } from "../messages.js";
import type { Timeline } from "../timeline/timeline.js";

const output = byId("output", HTMLElement);

let drawn: readonly Line[] = [];

/** Thousands of lines may be on show, so those that stay are not drawn again. */
function draw(lines: readonly Line[], problem?: Problem): void {
  let same = 0;
  while (same < lines.length && lines[same] === drawn[same]) same++;
  for (let extra = output.childElementCount - same; extra > 0; extra--) output.lastElementChild?.remove();
  output.append(
    ...lines.slice(same).map(({ kind, text }) => element("div", kind, `${text}\n`)),
    ...(problem ? [element("div", "problem", problem.text)] : []),
  );
  drawn = lines;
}

/** To the top of `line`, since a problem starts with its message. */
function scrollTo(line: Element | null): void {
  output.scrollTop = line instanceof HTMLElement ? line.offsetTop : 0;
}

/** What the program prints is hidden until its step, so that a class can predict it. */
export function drawOutput(timeline: Timeline, index: number): void {
  const { lines, problem } = timeline.recording;
  const isDue = (line: Line): boolean => line.kind === "warning" || timeline.indexOf(line) <= index;
  draw(lines.filter(isDue), index >= timeline.last ? problem : undefined);
  output.classList.toggle("has-more", index < timeline.last);
  scrollTo(output.lastElementChild);
}

/** Follows the end of the output, unless the reader has scrolled back. */
export function drawAllOutput(lines: readonly Line[], problem?: Problem): void {
  const isAtEnd = output.scrollTop >= output.scrollHeight - 2 * output.clientHeight;
  draw(lines, problem);
  if (isAtEnd) scrollTo(output.lastElementChild);
}

/** Brings the first thing that is wrong onto the screen, or else the last check. */
export function revealChecks(): void {
  scrollTo(output.querySelector(".problem") ?? output.querySelector(".failed") ?? output.lastElementChild);
  const covered = document.querySelector("nav")?.offsetHeight ?? 0;
  output.style.scrollMarginBottom = `${covered}px`;
  output.scrollIntoView({ block: "nearest" });
}
