import { LAST_LINES, type Line } from "./messages.js";

/** The end of a long output. Only what the program has printed is dropped, and never a warning or a check. */
export class LatestLines {
  readonly lines: Line[] = [];
  leftOut = 0;
  private printed = 0;

  add(line: Line): void {
    this.lines.push(line);
    if (line.kind !== "output" || ++this.printed <= LAST_LINES) return;
    const oldest = this.lines.findIndex(({ kind }) => kind === "output");
    this.lines.splice(oldest, 1);
    this.leftOut++;
  }
}
