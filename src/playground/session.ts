/* Running the program that is in the editor, or checking it, and handing what it did to the player. */
import { byId, element } from "./dom.js";
import type { Job, Line } from "./messages.js";
import type { Player } from "./player.js";
import { NOTHING, record, type Recording } from "./runner.js";
import { verdictOn } from "./verdict.js";
import { drawAllOutput, revealChecks } from "./views/output.js";

export const notice = byId("notice", HTMLElement);
const [stop, runOn] = ["stop", "run-on"].map((id) => byId(id, HTMLButtonElement));

const TIME_LIMIT_S = 30;
/** Most programs end before a Stop button could be used. */
const STOP_AFTER_MS = 700;

export class Session {
  private running = new AbortController();
  private hasShownOutput = false;

  constructor(private readonly player: Player) {
    stop.onclick = () => this.running.abort();
  }

  forget(idleText: string): void {
    this.running.abort();
    this.running = new AbortController();
    stop.hidden = runOn.hidden = true;
    this.hasShownOutput = false;
    notice.textContent = "";
    this.player.load(NOTHING, idleText);
  }

  /** Shows `step`, or else the first, or the last if the program has failed. */
  async run(source: string, step?: number, limitMs = TIME_LIMIT_S * 1000): Promise<void> {
    const recording = await this.record({ source }, limitMs);
    if (recording === null) return;
    const { problem, stoppedBy } = recording;
    const idleText = problem
      ? "There are no steps: see the output."
      : stoppedBy
        ? "There are no steps yet."
        : "There are no steps: the program never called run.";
    this.player.load(recording, idleText, step ?? (problem ? Infinity : 1));
    // What a slow program has shown stays, with its last lines, until the user goes to another step.
    if (this.hasShownOutput && step === undefined) drawAllOutput(recording.lines, problem);
    if (this.player.step > 0)
      notice.replaceChildren(element("span", "hint", "← → step, Space plays, End shows the result."));
    if (stoppedBy)
      notice.textContent = `Stopped${stoppedBy === "clock" ? ` after ${TIME_LIMIT_S} seconds` : ""}, before the program had ended.`;
    runOn.hidden = stoppedBy !== "clock";
    runOn.onclick = () => void this.run(source, step, Infinity);
    if (document.activeElement === document.body || document.activeElement?.closest("nav"))
      this.player.takeFocus();
  }

  /** Gives whether all the checks have passed. */
  async check(source: string, checks: string, typeErrors: Promise<string[]>): Promise<boolean> {
    const typing = typeErrors.catch((failure: unknown) =>
      failure instanceof Error ? failure : new Error(`${failure}`),
    );
    let recording = await this.record({ source, checks }, TIME_LIMIT_S * 1000);
    // Only a recorded run knows the place of an error that the machine has thrown.
    if (recording?.problem?.range) {
      const alone = await this.record({ source }, TIME_LIMIT_S * 1000);
      recording = alone && { ...recording, problem: alone.problem ?? recording.problem };
    }
    if (recording === null) return false;
    const { running } = this;
    const types = recording.problem || recording.stoppedBy ? [] : await typing;
    if (running !== this.running) return false;
    const [mistyped, typesFailure] = types instanceof Error ? [[], types] : [types];
    const lines = [...recording.lines, ...mistyped.map((text): Line => ({ kind: "failed", text, after: 0 }))];
    const checked = { ...recording, lines };
    const { isSolved, text } = verdictOn(checked, typesFailure);
    this.player.load(checked, text);
    revealChecks();
    return isSolved;
  }

  /** Gives `null` if something else has been started since. */
  private async record(job: Job, limitMs: number): Promise<Recording | null> {
    this.forget("Running…");
    const { running } = this;
    const timer = setTimeout(() => (stop.hidden = false), STOP_AFTER_MS);
    const recording = await record(job, running.signal, limitMs, (lines) => {
      this.hasShownOutput = true;
      drawAllOutput(lines);
    });
    clearTimeout(timer);
    if (running !== this.running) return null;
    stop.hidden = true;
    return recording;
  }
}
