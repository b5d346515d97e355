import type { TraceEvent, TraceSegment, TraceStack } from "../trace/index.js";
import { byId, element, reveal } from "./dom.js";

const stackList = byId("stack", HTMLElement);
const shelf = byId("shelf", HTMLElement);
const targetList = byId("targets", HTMLElement);

const MAX_ON_SHELF = 6;
export const FLIGHT_MS = 650;

/** Draws the machine as it was at `events[index]`. With `isMoving`, a capture or a resumption is seen to happen. */
export function drawMachine(events: readonly TraceEvent[], index: number, isMoving: boolean): void {
  const event: TraceEvent | undefined = events[index];
  const oldTop = stackList.firstElementChild?.getBoundingClientRect();
  for (const flying of document.querySelectorAll(".flying")) flying.remove();
  stackList.replaceChildren(...(event ? rowsOf(event.stack, true) : []));
  const chips = (event?.targets ?? []).map(({ effect, prompt }) =>
    coloured(element("span", "chip", `${effect} → #${prompt}`), prompt),
  );
  targetList.replaceChildren(...(event ? ["Targets:", ...(chips.length > 0 ? chips : [" none"])] : []));

  const inPlay = event && "continuation" in event ? event.continuation : undefined;
  const captures = events.slice(0, index + 1).filter((earlier) => earlier.kind === "capture");
  const shown = captures
    .filter(({ continuation }, at) => continuation === inPlay || at >= captures.length - MAX_ON_SHELF)
    .reverse();
  const cards = shown.map(({ continuation, captured }) =>
    element(
      "div",
      continuation === inPlay ? "continuation in-play" : "continuation",
      element("h3", "", `k${continuation}`),
      element("ol", "", ...rowsOf(captured, false)),
    ),
  );
  shelf.replaceChildren(...cards);

  const card = cards[shown.findIndex(({ continuation }) => continuation === inPlay)];
  const slice = card?.querySelector("ol");
  if (!slice) return;
  reveal(card, shelf);
  if (!isMoving || matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  if (event?.kind === "capture" && oldTop) fly([...slice.children], oldTop);
  if (event?.kind === "resume" || event?.kind === "discard") {
    fly(
      [...stackList.children].slice(0, slice.querySelectorAll(".row:not(.note)").length),
      slice.getBoundingClientRect(),
    );
  }
}

/** Shows `rows` arriving from `origin`. Copies do the flying, since the lists would clip the rows themselves. */
function fly(rows: Element[], origin: DOMRect): void {
  if (rows.length === 0) return;
  const { left, top, width } = rows[0].getBoundingClientRect();
  const flying = element("ol", "flying", ...rows.map((row) => row.cloneNode(true)));
  Object.assign(flying.style, { left: `${left}px`, top: `${top}px`, width: `${width}px` });
  document.body.append(flying);
  const [x, y] = [origin.left - left, origin.top - top];
  const path = [`${x}px ${y}px`, `${x / 2}px ${Math.min(y, 0) - 24}px`, "0 0"];
  flying.animate({ translate: path }, { duration: FLIGHT_MS, easing: "ease-in-out" }).onfinish = () =>
    flying.remove();
  for (const row of rows) row.animate({ opacity: [0.15, 0.15] }, FLIGHT_MS);
}

/** Top first. A frame has the colour of the prompt that it is nearest above. */
function rowsOf({ segments, isTruncated }: TraceStack, isWholeStack: boolean): HTMLElement[] {
  const rows = segments.flatMap((segment, index) => {
    const prompt = segments.slice(index).find((under) => under.prompt !== undefined)?.prompt;
    const frames = segment.frames.map(({ name, position }) =>
      row("frame", name, position ? `line ${position.line}` : ""),
    );
    const isLast = index === segments.length - 1 && !isTruncated;
    return [...frames, ...markRows(segment, isLast, isWholeStack)].map((made) => coloured(made, prompt));
  });
  return isTruncated ? [...rows, row("note", "… and deeper", "")] : rows;
}

function markRows(
  { mark, effect, prompt, value }: TraceSegment,
  isLast: boolean,
  isWholeStack: boolean,
): HTMLElement[] {
  if (mark === "prompt") return [row("prompt", `#${prompt} ${effect}`, value ?? "")];
  if (mark === "watch") return [];
  if (mark !== "boundary") return [row("mark", `${mark} of ${effect}`, "")];
  if (!isLast) return [row("mark", "discard", "")];
  return [isWholeStack ? row("floor", "run", "") : row("note", "(no prompt)", "")];
}

function row(kind: string, name: string, detail: string): HTMLElement {
  return element("li", `row ${kind}`, element("span", "", name), element("span", "", detail));
}

/** Steps of the golden angle keep the first several prompts far apart in hue. */
function coloured(made: HTMLElement, prompt: number | undefined): HTMLElement {
  if (prompt === undefined) return made;
  made.classList.add("coloured");
  made.style.setProperty("--hue", `${(120 + prompt * 137.5) % 360}`);
  return made;
}
