/* What each fiber of a run is doing at a step, read from the steps before it. */
import type { Step } from "../messages.js";

type State = "running" | "ready" | "waiting" | "ended";

export interface Lane {
  readonly name: string;
  state: State;
  text: string;
  /** What it has thrown, if that is the last thing that it has done, finalizers aside. */
  thrown?: string;
  /** What it was waiting for when the run came to a deadlock. */
  stuck?: string;
  /** Its state at each of the latest steps. */
  readonly cells: State[];
}

/** `steps` are those of one run, up to the present. By the number of the fiber. */
export function lanesAfter(steps: readonly Step[], cells: number): Map<number, Lane> {
  const lanes = new Map<number, Lane>();
  function set(fiber: number, name: string, state: State, text: string): Lane {
    const lane = Object.assign(lanes.get(fiber) ?? { name, cells: [] }, { state, text });
    lanes.set(fiber, lane);
    return lane;
  }
  let running: number | undefined;
  /** The fiber that ran has stopped, with no step to say why. */
  function stop(fiber: number, lane: Lane): void {
    if (lane.thrown) set(fiber, lane.name, "ended", `threw ${lane.thrown}`);
    else set(fiber, lane.name, "waiting", "waits for the fibers that it has started");
  }

  steps.forEach(({ event, turn }, index) => {
    const { ready = [], time } = turn ?? {};
    const fiber = event.kind === "deadlock" ? undefined : turn?.fiber;
    const last = running === undefined ? undefined : lanes.get(running);
    if (running !== undefined && last?.state === "running" && fiber !== running && fiber !== undefined)
      stop(running, last);
    running = fiber ?? running;
    for (const [other, name] of ready)
      if (lanes.get(other)?.state !== "ended") set(other, name, "ready", "is ready");

    if (event.kind === "deadlock") {
      for (const [other, lane] of lanes) {
        if (lane.state === "running") stop(other, lane);
        if (lane.state === "ended") continue;
        lane.stuck = lane.text.replace(/^waits/, "waited");
        lane.text = `is in deadlock: it ${lane.text}`;
      }
    } else if (event.kind === "throw" && event.from === "run") {
      for (const [other, { name, state, thrown }] of lanes)
        if (state !== "ended")
          set(other, name, "ended", thrown ? `threw ${thrown}` : "was ended by the exception");
    } else if (fiber !== undefined) {
      const [name, thrown] = [event.fiber ?? "", lanes.get(fiber)?.thrown];
      const lane = set(fiber, name, "running", "runs");
      if (event.kind === "wait")
        set(
          fiber,
          name,
          "waiting",
          `waits for ${event.waitsFor}${event.position ? `, at line ${event.position.line}` : ""}, since ${time} ms`,
        );
      if (event.kind === "end") set(fiber, name, "ended", endingOf(event.value, thrown));
      if (event.kind === "end" && lane.stuck) lane.text += ` after the deadlock, in which it ${lane.stuck}`;
      if (event.kind !== "finalizer") lane.thrown = event.kind === "throw" ? event.value : undefined;
    }
    const cell = index - Math.max(steps.length - cells, 0);
    if (cell >= 0)
      for (const [other, lane] of lanes) lane.cells[cell] = other === fiber ? "running" : lane.state;
  });
  return lanes;
}

/** A process that crashes gives nothing, and so does a fiber that catches its own exception and returns. */
function endingOf(value: string | undefined, thrown: string | undefined): string {
  if (thrown && (value === undefined || value === "undefined")) return `has ended, after it threw ${thrown}`;
  return value === undefined ? "was unwound" : `gave ${value}`;
}
