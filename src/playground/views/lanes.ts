/* One lane for each fiber of the run on show, with the clock and the ready queue. */
import { byId, element, reveal } from "../dom.js";
import { lanesAfter, type Lane } from "../timeline/fibers.js";
import type { Timeline } from "../timeline/timeline.js";
import { coloured } from "./rows.js";

const section = byId("fibers", HTMLElement);
const [clock, list] = ["clock", "lanes"].map((id) => byId(id, HTMLElement));

/** How many of the latest steps a lane shows, and how many lanes there are. */
const [CELLS, MAX_LANES] = [48, 16];

export function drawLanes({ steps, forest }: Timeline, index: number, goTo: (index: number) => void): void {
  const root = forest.rootAt(index);
  const own: number[] = [];
  for (let at = root?.start ?? Infinity; at <= index; at++)
    if (steps[at].event.run === root?.run) own.push(at);
  const turn = steps[own.findLast((at) => steps[at].turn) ?? -1]?.turn;
  section.hidden = turn === undefined;
  if (turn === undefined) return;

  const shown = own.slice(-CELLS);
  const lanes = lanesAfter(
    own.map((at) => steps[at]),
    CELLS,
  );
  const queue = [
    ...turn.ready.map(([, name]) => name),
    ...(turn.readyCount > turn.ready.length ? ["…"] : []),
  ];
  clock.textContent = `Clock: ${turn.time} ms. Ready: ${queue.join(", ") || "none"}.`;
  const rank = ([fiber, { state }]: [number, Lane]): number =>
    fiber === turn.fiber ? 0 : state === "ended" ? 2 : 1;
  const kept = [...lanes]
    .sort((a, b) => rank(a) - rank(b))
    .slice(0, MAX_LANES)
    .sort(([a], [b]) => a - b);
  const rows = kept.map(([fiber, { name, text, state, cells }]) => {
    const track = shown.map((at, cell) => {
      const { time = turn.time } = steps[at].turn ?? {};
      const isNewTime = time !== (steps[shown[cell - 1]]?.turn?.time ?? time);
      const made = element("i", `${cells[cell] ?? ""}${isNewTime ? " tick" : ""}`);
      return Object.assign(made, {
        title: `Step ${at + 1}, at ${time} ms`,
        onclick: () => goTo(at),
      });
    });
    return coloured(
      element(
        "li",
        `lane ${state}`,
        element("b", "", name),
        element("span", "", ` ${text}`),
        element("div", "track", ...track),
      ),
      fiber,
    );
  });
  list.replaceChildren(
    ...rows,
    ...(lanes.size > kept.length ? [element("li", "left-out", `and ${lanes.size - kept.length} more`)] : []),
  );
  reveal(rows[kept.findIndex(([fiber]) => fiber === turn.fiber)], list);
}
