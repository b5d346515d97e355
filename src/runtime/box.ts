/* A box, and the call that it belongs to. See Note [Boxes] in boxes.ts. */
import { checkOutWithStrays, StrayingCell } from "../support/strays.js";
import { History, type Version } from "../support/versions.js";

export const UNINITIALISED = /* @__PURE__ */ Symbol("uninitialised");

export interface Call {
  /** Most calls end before anyone wants a version of their boxes, and never have one. */
  history: History | null;
  /** One of its boxes is about to be made or changed, and it has a history. */
  changing?(): void;
}

export function commitBoxes(call: Call): Version {
  return (call.history ??= new History()).commit();
}

export function checkOutBoxes({ history }: Call, version: Version): void {
  if (history !== null) checkOutWithStrays(history, version);
}

export class Box {
  /** It takes the place of `content` once the box has to differ between versions. */
  cell: StrayingCell | null = null;

  constructor(
    readonly call: Call,
    private readonly name: string,
    private readonly isConstant: boolean,
    private content: unknown,
  ) {
    if (call.history !== null) this.moveToCell(call.history, false);
  }

  /** It may be `UNINITIALISED`. */
  held(): unknown {
    return this.cell === null ? this.content : this.cell.read();
  }

  get value(): unknown {
    const value = this.held();
    if (isUninitialised(value)) throw this.tooEarly();
    return value;
  }

  set value(value: unknown) {
    if (isUninitialised(this.held())) throw this.tooEarly();
    if (this.isConstant === true) throw new TypeError("Assignment to constant variable.");
    this.initial = value;
  }

  set initial(value: unknown) {
    const { history } = this.call;
    if (history === null) this.content = value;
    else this.write(history, value);
  }

  /** For a debugger, which may look before the variable is initialised. */
  peek(): unknown {
    const value = this.held();
    return isUninitialised(value) ? undefined : value;
  }

  get belongsToEffVm(): true {
    return true;
  }

  private write(history: History, value: unknown): void {
    this.call.changing?.();
    (this.cell ?? this.moveToCell(history, true)).write(value);
  }

  private moveToCell(history: History, isOlderThanHistory: boolean): StrayingCell {
    this.call.changing?.();
    this.cell = new StrayingCell(
      history,
      this.content,
      isOlderThanHistory ? history.firstEra : history.era(),
    );
    this.content = undefined;
    return this.cell;
  }

  private tooEarly(): ReferenceError {
    return new ReferenceError(`Cannot access '${this.name}' before initialization`);
  }
}

/** V8 compares a value that may be a number slowly, unless it is first seen to be a symbol. */
function isUninitialised(value: unknown): boolean {
  return typeof value === "symbol" && value === UNINITIALISED;
}
