/*
 * The calls with boxes that share the mark of an outer one: see Note [Boxes] in boxes.ts.
 *
 * Each has a history of its own, because its boxes stop following the branch when it returns. One more history records
 * which version each call is at. So a snapshot costs the calls that have changed since the last one, and going back to it
 * costs the calls that differ, however many are under way.
 */
import { Cell, History, type Version } from "../support/versions.js";
import { checkOutBoxes, commitBoxes, type Call } from "./box.js";

export interface CallsSnapshot {
  readonly innermost: InnerCall | null;
  readonly version: Version;
}

/** What the `record` of a call holds in the versions in which it is under way. */
export interface Recorded {
  readonly call: InnerCall;
  readonly version: Version;
}

/** What a continuation that is resumed inside itself has borrowed from the branches under it. */
export interface Loan {
  /** The innermost call of the branch just under it. */
  readonly lender: InnerCall | null;
  /** What each call that it has in common with those branches goes back to, as it leaves that call. */
  readonly versions: Map<InnerCall, Version>;
  readonly under: Loan | null;
}

const NEVER = -1;

export class InnerCall implements Call {
  history: History | null = null;
  record: Cell | null = null;
  isUnderWay = true;
  /** The turn after which a branch without this call took over, unless the call has been entered since. */
  setAsideAfter = NEVER;
  readonly depth: number;

  constructor(
    private readonly calls: InnerCalls,
    readonly caller: InnerCall | null,
  ) {
    this.depth = depthOf(caller) + 1;
  }

  changing(): void {
    if (this.isUnderWay) this.calls.changed.add(this);
  }

  end(): void {
    this.calls.endDownTo(this.caller);
  }
}

function depthOf(call: InnerCall | null): number {
  return call === null ? 0 : call.depth;
}

function callsFrom(innermost: InnerCall | null): InnerCall[] {
  const calls = [];
  for (let call = innermost; call !== null; call = call.caller) calls.push(call);
  return calls;
}

/** Gives a function that puts those calls of `target` which are not under way back as they are now. */
export function noteCallsSetAside(target: CallsSnapshot | null): () => void {
  const noted = callsFrom(target && target.innermost)
    .filter((call) => !call.isUnderWay)
    .map((call) => ({ call, setAsideAfter: call.setAsideAfter, version: commitBoxes(call) }));
  return () => {
    for (const { call, setAsideAfter, version } of noted) {
      call.setAsideAfter = setAsideAfter;
      checkOutBoxes(call, version);
    }
  };
}

export class InnerCalls {
  innermost: InnerCall | null = null;
  /** The calls under way that have a history, and whose record is out of date. */
  readonly changed = new Set<InnerCall>();
  private readonly records = new History();
  private loan: Loan | null = null;

  begin(): InnerCall {
    return (this.innermost = new InnerCall(this, this.innermost));
  }

  /** An abort may have left calls above the one that is ending. */
  endDownTo(caller: InnerCall | null): void {
    while (this.innermost !== null && this.innermost !== caller) this.leave(this.innermost, NEVER);
  }

  /** Comes before the `restore` of `target`, if this branch stays on the stack. */
  lend(target: CallsSnapshot | null): Loan {
    const loan: Loan = { lender: this.innermost, versions: new Map(), under: this.loan };
    const onStack = new Set<InnerCall>();
    for (let each: Loan | null = loan; each !== null; each = each.under)
      for (let call = each.lender; call !== null && !onStack.has(call); call = call.caller) onStack.add(call);
    for (const call of callsFrom(target && target.innermost))
      if (onStack.has(call)) loan.versions.set(call, commitBoxes(call));
    return (this.loan = loan);
  }

  /** Goes back to the branch that has made `loan`, or that had no inner calls yet. */
  takeBack(loan: Loan | null, lastTurn: number): void {
    while (this.innermost !== null) this.leave(this.innermost, lastTurn);
    this.loan = loan && loan.under;
    this.innermost = loan && loan.lender;
    for (const call of callsFrom(this.innermost)) {
      call.isUnderWay = true;
      if (call.history !== null) this.changed.add(call);
    }
  }

  snapshot(): CallsSnapshot {
    const { innermost, changed, records } = this;
    for (let call = innermost; call !== null && call.history === null; call = call.caller) this.record(call);
    for (const call of changed) this.record(call);
    if (changed.size > 0) changed.clear();
    return { innermost, version: records.commit() };
  }

  /** Goes from the end of `lastTurn` back to `target`, which was taken at the end of `turn`. See also paused-boxes.ts. */
  restore(target: CallsSnapshot | null, turn: number, lastTurn: number): void {
    const returning: InnerCall[] = [];
    for (let wanted = target && target.innermost; wanted !== this.innermost;) {
      if (wanted !== null && wanted.depth > depthOf(this.innermost)) {
        returning.push(wanted);
        wanted = wanted.caller;
      } else if (this.innermost !== null) this.pop(this.innermost, lastTurn);
    }
    if (target === null) return;
    const { changed } = this;
    if (target.version !== this.records.current) {
      const differing = new Map<Cell, unknown>();
      this.records.checkOut(target.version, differing);
      for (const record of differing.keys()) recordedIn(record)?.call.changing();
    }
    for (const call of changed) goBack(call);
    if (changed.size > 0) changed.clear();
    for (const call of returning) {
      call.isUnderWay = true;
      // No other branch has entered it, so it keeps what closures have done meanwhile.
      if (call.setAsideAfter === turn) changed.add(call);
      else goBack(call);
    }
    this.innermost = target.innermost;
  }

  private leave(call: InnerCall, setAsideAfter: number): void {
    const borrowed = this.loan?.versions.get(call);
    this.pop(call, borrowed ? NEVER : setAsideAfter);
    if (borrowed) checkOutBoxes(call, borrowed);
  }

  private pop(call: InnerCall, setAsideAfter: number): void {
    call.isUnderWay = false;
    call.setAsideAfter = setAsideAfter;
    if (call.history !== null) this.changed.delete(call);
    this.innermost = call.caller;
  }

  private record(call: InnerCall): void {
    call.record ??= new Cell(this.records.firstEra, null);
    this.records.write(call.record, { call, version: commitBoxes(call) } satisfies Recorded);
  }
}

function recordedIn(record: Cell | null): Recorded | null {
  // Only `InnerCalls.record` writes to these cells.
  return record && (record.content as Recorded | null);
}

function goBack(call: InnerCall): void {
  const recorded = recordedIn(call.record);
  if (recorded !== null) checkOutBoxes(call, recorded.version);
}
