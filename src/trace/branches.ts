import type { Frame } from "../machine/kernel/frames.js";
import { isRoot, type Segment } from "../machine/kernel/segments.js";

/** Which resumption each segment belongs to, and which resumptions a value ends. */
export class Branches {
  private count = 0;
  private readonly ofSegments = new WeakMap<Segment, number>();
  /** By the frame that waits for their result, or by their segment if no frame does. Outermost first. */
  private readonly awaited = new WeakMap<Frame | Segment, number[]>();

  /** A segment is in the branch that it was made in. */
  of(top: Segment): number {
    const unknown: Segment[] = [];
    let mark = top;
    for (; !this.ofSegments.has(mark) && !isRoot(mark); mark = mark.parent) unknown.push(mark);
    const branch = this.ofSegments.get(mark) ?? 0;
    for (const segment of unknown) this.ofSegments.set(segment, branch);
    return branch;
  }

  /** A resumption on `base` has put the segments up to `top` there. After `control0` its frames go on `base` itself. */
  start(base: Segment, top: Segment, sharesBase: boolean): number {
    const branch = ++this.count;
    for (let mark = top; mark !== base; mark = mark.parent) this.ofSegments.set(mark, branch);
    if (sharesBase) this.ofSegments.set(base, branch);
    return branch;
  }

  await(caller: Frame | Segment, branch: number): void {
    const branches = this.awaited.get(caller) ?? [];
    // A loop of tail resumptions waits in one place for ever, and must not fill the heap.
    if (branches.length < MOST_AWAITED) branches.push(branch);
    this.awaited.set(caller, branches);
  }

  /** The resumptions that give the value which has come to `top`, innermost first. */
  endedAt(top: Segment): number[] {
    return (
      this.awaited
        .get(top.frames ?? top)
        ?.splice(0)
        .reverse() ?? []
    );
  }
}

const MOST_AWAITED = 10_000;
