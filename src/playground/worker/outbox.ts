import { LatestLines } from "../latest-lines.js";
import { MAX_LINES, type Line, type Problem, type Report, type Step } from "../messages.js";

/** The first steps are sent one by one, so that the page has them even if a plain loop then never ends. */
const SENT_AT_ONCE = 2000;
const BATCH = 500;
/** So are the first lines. A flood of them would leave the page no time for its Stop button. */
const LINES_SENT_AT_ONCE = 4 * MAX_LINES;
const LINES_WAIT_MS = 100;

// The program's timers are counted, and this one must not be.
const { setTimeout: after } = globalThis;

export class Outbox {
  /** How many steps and lines it has been given. */
  count = 0;
  /** How many of those steps are not folded. */
  shownSteps = 0;
  private steps: Step[] = [];
  private waiting = new LatestLines();
  private lineCount = 0;
  private sentAt = 0;
  private hasTimer = false;
  private hasEnded = false;

  constructor(private readonly post: (report: Report) => void) {}

  started(): void {
    this.post({ is: "started" });
  }

  step(step: Step): void {
    this.count++;
    if (!step.event.isFolded) this.shownSteps++;
    if (this.steps.push(step) >= BATCH || step.event.step <= SENT_AT_ONCE) this.flush();
  }

  line(kind: Line["kind"], text: string): void {
    this.count++;
    this.waiting.add({ kind, text, after: this.shownSteps });
    const mayWait = kind === "output" && ++this.lineCount > LINES_SENT_AT_ONCE;
    if (!mayWait || performance.now() - this.sentAt >= LINES_WAIT_MS) this.flush();
    else if (!this.hasTimer) {
      this.hasTimer = true;
      after(() => {
        this.hasTimer = false;
        this.flush();
      }, LINES_WAIT_MS);
    }
  }

  end(problem?: Problem): void {
    this.flush();
    if (!this.hasEnded) this.post({ is: "end", problem });
    this.hasEnded = true;
  }

  private flush(): void {
    const { lines, leftOut } = this.waiting;
    this.waiting = new LatestLines();
    this.sentAt = performance.now();
    if (!this.hasEnded) this.post({ is: "progress", steps: this.steps.splice(0), lines, leftOut });
  }
}
