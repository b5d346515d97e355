/*
 * A cell does not exist in the versions before it, or beside its branch, but a closure may carry it there. It is then a
 * stray: it starts from the value that it had last, and what it is given there belongs to no version.
 */
import { Cell, type History, type Version } from "./versions.js";

/** A cell that can be used in any version. Its history has to move by `checkOutWithStrays`. */
export class StrayingCell extends Cell {
  constructor(
    private readonly history: History,
    value: unknown,
    birth = history.era(),
  ) {
    super(birth, value);
  }

  read(): unknown {
    const { strays } = this.birth;
    return strays !== null && strays.has(this) ? strays.get(this) : this.content;
  }

  write(value: unknown): void {
    if (this.birth.isPresent) this.history.write(this, value);
    else setStray(this, value);
  }
}

export function checkOutWithStrays(history: History, target: Version): void {
  if (target === history.current) return;
  const lastValues = new Map<Cell, unknown>();
  history.checkOut(target, lastValues);
  for (const [cell, value] of lastValues) if (!cell.birth.isPresent) setStray(cell, value);
}

function setStray(cell: Cell, value: unknown): void {
  (cell.birth.strays ??= new Map()).set(cell, value);
}
