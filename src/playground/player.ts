import { explainEvent } from "../trace/index.js";
import { byId } from "./dom.js";
import type { Editor } from "./editor.js";
import { NOTHING, type Recording } from "./runner.js";
import { MOVES } from "./timeline/moves.js";
import { Timeline } from "./timeline/timeline.js";
import { drawLanes } from "./views/lanes.js";
import { drawMachine, FLIGHT_MS } from "./views/machine.js";
import { drawOutput } from "./views/output.js";
import { TreeView } from "./views/tree.js";

const play = byId("play", HTMLButtonElement);
const buttons = (["back", "forward", "over", "out", "capture", "result"] as const).map(
  (move) => [move, byId(move, HTMLButtonElement)] as const,
);
const [sentence, count, line] = ["sentence", "count", "line"].map((id) => byId(id, HTMLElement));
const scrubber = byId("scrubber", HTMLInputElement);

const PLAY_INTERVAL_MS = FLIGHT_MS + 450;

/** Moves through a recording. Every step is already there, so going back is as easy as going on. */
export class Player {
  private timeline = new Timeline(NOTHING);
  private readonly tree = new TreeView(
    (index) => this.seek(index),
    (node) => this.timeline.lastVariablesOf(node),
  );
  private index = 0;
  private idleText = "";
  private timer: ReturnType<typeof setInterval> | undefined;

  /** `onMove` is called when the user goes to another step. */
  constructor(
    private readonly editor: Editor,
    private readonly onMove: () => void,
  ) {
    for (const [move, button] of buttons) button.onclick = () => this.move(move);
    play.onclick = () => this.toggle();
    scrubber.oninput = () => this.seek(scrubber.valueAsNumber - 1);
  }

  /** The step on show, counted from 1, or 0 if there is none. */
  get step(): number {
    return this.timeline.steps.length > 0 ? this.index + 1 : 0;
  }

  /** `idleText` is shown if there are no steps. */
  load(recording: Recording, idleText: string, step = 1): void {
    this.timeline = new Timeline(recording);
    this.idleText = idleText;
    this.index = NaN;
    scrubber.max = `${Math.max(this.timeline.steps.length, 1)}`;
    this.pause();
    this.show(step - 1);
  }

  move(move: keyof typeof MOVES): void {
    if (this.step > 0) this.seek(MOVES[move](this.timeline, this.index));
  }

  toggle(): void {
    const { last } = this.timeline;
    if (this.timer !== undefined || last < 1) return this.pause();
    this.onMove();
    play.textContent = "Pause";
    const advance = (): void => {
      this.show(this.index === last ? 0 : this.index + 1);
      if (this.index === last) this.pause();
    };
    this.timer = setInterval(advance, PLAY_INTERVAL_MS);
    advance();
  }

  /** So that the keys step, and Space does not press some other button. */
  takeFocus(): void {
    (play.disabled ? sentence : play).focus({ preventScroll: true });
  }

  private seek(index: number): void {
    this.onMove();
    this.pause();
    this.show(index);
  }

  private pause(): void {
    clearInterval(this.timer);
    this.timer = undefined;
    play.textContent = "Play";
  }

  private show(wanted: number): void {
    const { timeline } = this;
    const { steps, last, recording } = timeline;
    const index = Math.max(Math.min(wanted, last), 0);
    const { event, range } = steps.at(index) ?? {};
    sentence.textContent = event ? explainEvent(event) : this.idleText;
    const fault = index >= last ? recording.problem?.range : undefined;
    const isFault = fault !== undefined || event?.kind === "throw";
    // A program that has just been opened is read from its top.
    line.textContent = this.editor.mark(
      fault ?? range,
      isFault,
      isFault || index > 0 || !Number.isNaN(this.index),
    );
    drawLanes(timeline, index, (to) => this.seek(to));
    drawMachine(timeline, index, index === this.index + 1);
    this.index = index;
    this.tree.draw(timeline.forest, index);
    drawOutput(timeline, index);
    count.textContent = event ? `${index + 1} / ${steps.length}` : "";
    scrubber.value = `${index + 1}`;
    for (const [move, button] of buttons) {
      const isOff = move === "back" ? index === 0 : index >= last;
      // Firefox sends no keys on from a button that is disabled while it has the focus.
      if (isOff && button === document.activeElement) this.takeFocus();
      button.disabled = isOff;
    }
    play.disabled = scrubber.disabled = last < 1;
  }
}
