/*
 * Reads the boxes under a captured mark as a resumption would find them, without going to their version: that would change
 * what the running branch sees. It follows `restore` in boxes.ts and in inner-calls.ts.
 */
import type { Segment } from "../machine/kernel/segments.js";
import type { Cell, Version } from "../support/versions.js";
import type { Box, Call } from "./box.js";
import { boxesOf, type Snapshot } from "./boxes.js";
import { InnerCall, type Recorded } from "./inner-calls.js";

/** What a box holds, which may be `UNINITIALISED`. */
export type BoxReader = (box: Box) => unknown;

/** For the frames of the running branch. */
export const readNow: BoxReader = (box) => box.held();

/** For the frames on `mark`, which is in a slice. It is good until the program runs on. */
export function readerOfCaptured(mark: Segment): BoxReader {
  const boxes = boxesOf(mark);
  if (boxes === null) return readNow;
  // `left` has put it there.
  const { turn, version, inner } = mark.kept as Snapshot;
  if (turn === boxes.turn || version === null) return readNow;

  const differences = new Map<Version, Map<Cell, unknown>>();
  const contentIn = (wanted: Version, cell: Cell): unknown => {
    const differing = differences.get(wanted) ?? differencesOf(wanted);
    differences.set(wanted, differing);
    return differing.has(cell) ? differing.get(cell) : cell.content;
  };
  /** `undefined` if the call's boxes would be left as they are. */
  const versionOf = (call: Call): Version | undefined => {
    if (!(call instanceof InnerCall)) return version;
    const isUntouched = !call.isUnderWay && call.setAsideAfter === turn;
    if (isUntouched || inner === null || call.record === null) return undefined;
    // Only `InnerCalls.record` writes to these cells.
    return (contentIn(inner.version, call.record) as Recorded | null)?.version;
  };
  return (box) => {
    const wanted = versionOf(box.call);
    return wanted === undefined || box.cell === null ? readNow(box) : contentIn(wanted, box.cell);
  };
}

/** What the cells hold in `version`, where they have changed between it and the current one. */
function differencesOf(version: Version): Map<Cell, unknown> {
  const differing = new Map<Cell, unknown>();
  for (let on: Version | null = version; on !== null; on = on.nearer) {
    for (const { cell, content } of on.toNearer?.changes ?? [])
      if (!differing.has(cell)) differing.set(cell, content);
  }
  return differing;
}
