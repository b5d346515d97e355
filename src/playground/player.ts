import { explainEvent } from "../trace/index.js";
import { byId, element } from "./dom.js";
import { drawMachine, FLIGHT_MS } from "./machine-view.js";
import type { Recording } from "./runner.js";
import { drawTree, markBranch } from "./tree-view.js";

const [back, play, forward] = ["back", "play", "forward"].map((id) => byId(id, HTMLButtonElement));
const [sentence, count, output] = ["sentence", "count", "output"].map((id) => byId(id, HTMLElement));
const scrubber = byId("scrubber", HTMLInputElement);

const PLAY_INTERVAL_MS = FLIGHT_MS + 450;

/** Moves through a recording. Every step is already there, so going back is as easy as going on. */
export class Player {
  private recording: Recording = { events: [], lines: [] };
  private index = 0;
  private idleText = "";
  private timer: ReturnType<typeof setInterval> | undefined;

  constructor(private readonly markLine: (line: number | undefined) => void) {
    back.onclick = () => this.seek(this.index - 1);
    forward.onclick = () => this.seek(this.index + 1);
    play.onclick = () => this.toggle();
    scrubber.oninput = () => this.seek(scrubber.valueAsNumber - 1);
    document.addEventListener("keydown", (event) => this.onKey(event));
  }

  /** `idleText` is shown if there are no steps. */
  load(recording: Recording, idleText: string): void {
    this.recording = recording;
    this.idleText = idleText;
    this.index = 0;
    scrubber.max = `${Math.max(recording.events.length, 1)}`;
    drawTree(recording.events, (step) => this.seek(step - 1));
    this.seek(0);
  }

  private seek(index: number): void {
    this.pause();
    this.show(index);
  }

  private pause(): void {
    clearInterval(this.timer);
    this.timer = undefined;
    play.textContent = "Play";
  }

  private toggle(): void {
    const last = this.recording.events.length - 1;
    if (this.timer !== undefined || last < 1) return this.pause();
    play.textContent = "Pause";
    const advance = (): void => {
      this.show(this.index === last ? 0 : this.index + 1);
      if (this.index === last) this.pause();
    };
    this.timer = setInterval(advance, PLAY_INTERVAL_MS);
    advance();
  }

  private onKey(event: KeyboardEvent): void {
    const { key, target } = event;
    const ownsKeys = key === " " ? ".cm-editor, select, button" : ".cm-editor, select";
    if (
      event.ctrlKey ||
      event.metaKey ||
      event.altKey ||
      (target instanceof Element && target.closest(ownsKeys))
    )
      return;
    const index = { ArrowLeft: this.index - 1, ArrowRight: this.index + 1, Home: 0, End: Infinity }[key];
    if (index !== undefined) this.seek(index);
    else if (key === " ") this.toggle();
    else return;
    event.preventDefault();
  }

  private show(wanted: number): void {
    const { events, lines, problem } = this.recording;
    const index = Math.max(Math.min(wanted, events.length - 1), 0);
    const event = events.at(index);
    drawMachine(events, index, index === this.index + 1);
    this.index = index;
    markBranch(event?.branch);
    this.markLine(event ? event.position?.line : problem?.line);
    sentence.textContent = event ? explainEvent(event) : this.idleText;
    count.textContent = event ? `${index + 1} / ${events.length}` : "";
    scrubber.value = `${index + 1}`;
    back.disabled = index === 0;
    forward.disabled = index >= events.length - 1;
    play.disabled = scrubber.disabled = events.length < 2;
    output.replaceChildren(
      ...(problem ? [element("div", "problem", problem.text)] : []),
      ...lines.map(({ text, after }) => element("div", after > index + 1 ? "later" : "", `${text}\n`)),
    );
  }
}
