import { MAX_LINES, type Line, type Problem, type Report, type Step } from "../messages.js";

/** The first steps are sent one by one, so that the page has them even if a plain loop then never ends. */
const SENT_AT_ONCE = 2000;
const BATCH = 500;

export class Outbox {
  /** How many steps and lines it has been given. */
  count = 0;
  /** How many of those steps are not folded. */
  shownSteps = 0;
  private steps: Step[] = [];
  private lineCount = 0;
  private hasEnded = false;

  constructor(private readonly post: (report: Report) => void) {}

  started(): void {
    this.post({ is: "started" });
  }

  step(step: Step): void {
    this.count++;
    if (!step.event.isFolded) this.shownSteps++;
    if (this.steps.push(step) >= BATCH || step.event.step <= SENT_AT_ONCE) this.flush([]);
  }

  /** Only the program's own output has a limit. */
  line(kind: Line["kind"], text: string): void {
    this.count++;
    if (kind !== "output" || ++this.lineCount <= MAX_LINES)
      this.flush([{ kind, text, after: this.shownSteps }]);
    else if (this.lineCount === MAX_LINES + 1)
      this.line("note", `Only the first ${MAX_LINES} lines are kept.`);
  }

  end(problem?: Problem): void {
    this.flush([]);
    if (!this.hasEnded) this.post({ is: "end", problem });
    this.hasEnded = true;
  }

  private flush(lines: Line[]): void {
    if (!this.hasEnded) this.post({ is: "progress", steps: this.steps.splice(0), lines });
  }
}
