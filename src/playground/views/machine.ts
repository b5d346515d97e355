import { byId, element, reveal } from "../dom.js";
import { MAX_ON_SHELF, valuesIn, type Stack, type Step } from "../messages.js";
import { Sharing, type Holder } from "../timeline/sharing.js";
import { termOf } from "../timeline/term.js";
import type { Timeline } from "../timeline/timeline.js";
import { coloured, frameRow, outerRow, rowsOf } from "./rows.js";

const stackList = byId("stack", HTMLElement);
const shelf = byId("shelf", HTMLElement);
const targetList = byId("targets", HTMLElement);

export const FLIGHT_MS = 650;

interface Card {
  readonly continuation: number;
  readonly captured: Stack;
  readonly holder: Holder;
}

/** Draws the machine as it was at a step. With `isMoving`, a capture or a resumption is seen to happen. */
export function drawMachine(timeline: Timeline, index: number, isMoving: boolean): void {
  const { event, ended = [], outer = [] }: Partial<Step> = timeline.steps.at(index) ?? {};
  const oldTop = stackList.firstElementChild?.getBoundingClientRect();
  for (const flying of document.querySelectorAll(".flying")) flying.remove();
  const inPlay = event && "continuation" in event ? event.continuation : undefined;
  const shown = onShelf(timeline, index, inPlay);
  const onStack: Holder = {
    name: "the stack",
    values: valuesIn([{ mark: "watch", frames: ended }, ...(event?.stack.segments ?? [])]),
  };
  const outside: Holder = { name: "every branch", values: outer.map(([, value]) => value), isCommon: true };
  const sharing = new Sharing(timeline, index, [...shown.map(({ holder }) => holder), onStack, outside]);

  const stackRows = event ? rowsOf(event.stack, { sharing, holder: onStack }, true) : [];
  stackList.replaceChildren(
    ...ended.map((frame) => frameRow(frame, { sharing, holder: onStack })),
    ...stackRows,
    ...(outer.length > 0 ? [outerRow(outer, { sharing, holder: outside })] : []),
  );
  stackList.scrollTop = 0;
  const librarys = event?.stack.segments.filter(({ isFolded }) => isFolded).map(({ prompt }) => prompt) ?? [];
  const chips = (event?.targets ?? [])
    .filter(({ prompt }) => !librarys.includes(prompt))
    .map(({ effect, prompt }) => coloured(element("span", "chip", `${effect} → #${prompt}`), prompt));
  targetList.replaceChildren(...(event ? ["Targets:", ...(chips.length > 0 ? chips : [" none"])] : []));
  const cards = shown.map(({ continuation, captured, holder }) =>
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
      element("ol", "", ...rowsOf(captured, { sharing, holder }, false)),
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
    fly(stackRows.slice(0, slice.querySelectorAll(".row:not(.note)").length), slice.getBoundingClientRect());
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
      cards.push(cardOf(event, steps[captures[at]], captures[at]));
  }
  return cards;
}

function cardOf(
  { continuation, captured }: Omit<Card, "holder">,
  { base, stores = [] }: Step,
  index: number,
): Card {
  const segments = base ? [...captured.segments, base] : captured.segments;
  return {
    continuation,
    captured: { ...captured, segments },
    holder: { name: `k${continuation}`, values: valuesIn(segments), capture: { index, stores } },
  };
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
