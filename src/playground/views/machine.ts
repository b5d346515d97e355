import { byId, element, reveal } from "../dom.js";
import type { Stack } from "../messages.js";
import { termOf } from "../timeline/term.js";
import type { Timeline } from "../timeline/timeline.js";
import { coloured, rowsOf, type Objects } from "./rows.js";

const stackList = byId("stack", HTMLElement);
const shelf = byId("shelf", HTMLElement);
const targetList = byId("targets", HTMLElement);

const MAX_ON_SHELF = 6;
export const FLIGHT_MS = 650;

interface Card {
  readonly continuation: number;
  readonly captured: Stack;
}

/** Draws the machine as it was at a step. With `isMoving`, a capture or a resumption is seen to happen. */
export function drawMachine(timeline: Timeline, index: number, isMoving: boolean): void {
  const event = timeline.steps.at(index)?.event;
  const oldTop = stackList.firstElementChild?.getBoundingClientRect();
  for (const flying of document.querySelectorAll(".flying")) flying.remove();
  const inPlay = event && "continuation" in event ? event.continuation : undefined;
  const shown = onShelf(timeline, index, inPlay);
  const objects: Objects = {
    textOf: (object) => timeline.textOf(object, index),
    holders: holdersAmong([
      ...shown.map(({ continuation, captured }): [string, Stack] => [`k${continuation}`, captured]),
      ...(event ? [["the stack", event.stack] satisfies [string, Stack]] : []),
    ]),
  };

  stackList.replaceChildren(...(event ? rowsOf(event.stack, objects, true) : []));
  stackList.scrollTop = 0;
  const librarys = event?.stack.segments.filter(({ isFolded }) => isFolded).map(({ prompt }) => prompt) ?? [];
  const chips = (event?.targets ?? [])
    .filter(({ prompt }) => !librarys.includes(prompt))
    .map(({ effect, prompt }) => coloured(element("span", "chip", `${effect} → #${prompt}`), prompt));
  targetList.replaceChildren(...(event ? ["Targets:", ...(chips.length > 0 ? chips : [" none"])] : []));
  const cards = shown.map(({ continuation, captured }) =>
    element(
      "div",
      continuation === inPlay ? "continuation in-play" : "continuation",
      element(
        "p",
        "term",
        element("b", "", `k${continuation}`),
        " = ",
        ...withHole(termOf(captured, timeline.resets)),
      ),
      element("ol", "", ...rowsOf(captured, objects, false)),
    ),
  );
  shelf.replaceChildren(...cards);

  const card = cards[shown.findIndex(({ continuation }) => continuation === inPlay)];
  const slice = card?.querySelector("ol");
  if (!slice) return;
  reveal(card, shelf);
  if (!isMoving || matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  if (event?.kind === "capture" && oldTop) fly([...slice.children], oldTop);
  if (event?.kind === "resume" || event?.kind === "discard")
    fly(
      [...stackList.children].slice(0, slice.querySelectorAll(".row:not(.note)").length),
      slice.getBoundingClientRect(),
    );
}

/** The latest continuations of this run, newest first, and the one in play. */
function onShelf({ captures, steps }: Timeline, index: number, inPlay: number | undefined): Card[] {
  const cards: Card[] = [];
  for (let at = captures.findLastIndex((each) => each <= index); at >= 0; at--) {
    const { event } = steps[captures[at]];
    if (event.kind !== "capture") continue;
    if (
      event.continuation === inPlay ||
      (cards.length < MAX_ON_SHELF && event.run === steps[index].event.run)
    )
      cards.push(event);
  }
  return cards;
}

function holdersAmong(stacks: [name: string, stack: Stack][]): Objects["holders"] {
  const holders = new Map<number, Set<string>>();
  for (const [name, { segments }] of stacks) {
    for (const [, value] of segments
      .flatMap(({ frames }) => frames)
      .flatMap(({ variables = [] }) => variables))
      if (typeof value === "number") holders.set(value, (holders.get(value) ?? new Set<string>()).add(name));
  }
  return holders;
}

function withHole(term: string): (Node | string)[] {
  return term.split(/(□)/).map((part) => (part === "□" ? element("span", "hole", part) : part));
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
