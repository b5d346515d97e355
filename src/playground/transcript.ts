import { LatestLines } from "./latest-lines.js";
import { LAST_LINES, MAX_LINES, type Line } from "./messages.js";

/** The lines of a run: those of its start and of its end, with a note for any between. */
export class Transcript {
  private readonly first: Line[] = [];
  private readonly latest = new LatestLines();
  private printed = 0;

  add(lines: readonly Line[], leftOut: number): void {
    this.latest.leftOut += leftOut;
    for (const line of lines) {
      if (line.kind === "output") this.printed++;
      if (this.printed <= MAX_LINES) this.first.push(line);
      else this.latest.add(line);
    }
  }

  get lines(): Line[] {
    const { lines, leftOut } = this.latest;
    if (leftOut === 0) return [...this.first, ...lines];
    const text = `Only the first ${MAX_LINES} lines are kept, and the latest ${LAST_LINES}. Left out here: ${leftOut}.`;
    return [...this.first, { kind: "note", text, after: this.first[this.first.length - 1].after }, ...lines];
  }
}
