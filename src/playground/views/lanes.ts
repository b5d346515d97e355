/* One lane for each fiber of the run on show, with the clock and the ready queue. */
import { byId, element, reveal } from "../dom.js";
import type { Timeline } from "../timeline/timeline.js";
import { coloured } from "./rows.js";

const section = byId("fibers", HTMLElement);
const [clock, list] = ["clock", "lanes"].map((id) => byId(id, HTMLElement));

/** How many of the latest steps a lane shows, and how many lanes there are. */
const [CELLS, MAX_LANES] = [48, 16];

type State = "running" | "ready" | "waiting" | "ended";

interface Lane {
  readonly name: string;
  state: State;
  text: string;
  /** By step, from the first on show. */
  readonly cells: State[];
}

export function drawLanes({ steps, forest }: Timeline, index: number, goTo: (index: number) => void): void {
  const root = forest.rootAt(index);
  const own: number[] = [];
  for (let at = root?.start ?? Infinity; at <= index; at++)
    if (steps[at].turn && steps[at].event.run === root?.run) own.push(at);
  const turn = steps[own.at(-1) ?? -1]?.turn;
  section.hidden = turn === undefined;
  if (turn === undefined) return;

  const shown = own.slice(-CELLS);
  const lanes = new Map<number, Lane>();
  function set(fiber: number, name: string, state: State, text: string): void {
    lanes.set(fiber, Object.assign(lanes.get(fiber) ?? { name, cells: [] }, { state, text }));
  }
  own.forEach((at, count) => {
    const { event, turn: { fiber, ready, time } = turn } = steps[at];
    const name = event.fiber ?? "";
    for (const [other, otherName] of ready)
      if (lanes.get(other)?.state !== "ended") set(other, otherName, "ready", "is ready");
    // Only one runs. One that stopped with no wait of its own has a scope open.
    for (const [other, lane] of lanes)
      if (other !== fiber && lane.state === "running")
        set(other, lane.name, "waiting", "waits for its scope");
    if (event.kind === "wait")
      set(
        fiber,
        name,
        "waiting",
        `waits for ${event.waitsFor}${event.position ? `, at line ${event.position.line}` : ""}, since ${time} ms`,
      );
    else if (event.kind === "end")
      set(fiber, name, "ended", event.value === undefined ? "was unwound" : `gave ${event.value}`);
    else set(fiber, name, "running", "runs");
    const cell = count - (own.length - shown.length);
    if (cell >= 0)
      for (const [other, lane] of lanes) lane.cells[cell] = other === fiber ? "running" : lane.state;
  });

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
      const isNewTime = cell > 0 && steps[at].turn?.time !== steps[shown[cell - 1]].turn?.time;
      const made = element("i", `${cells[cell] ?? ""}${isNewTime ? " tick" : ""}`);
      return Object.assign(made, {
        title: `Step ${at + 1}, at ${steps[at].turn?.time} ms`,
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
