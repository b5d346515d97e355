/* The variables of a compiled function's frame, under the names of its source. */
import type { Saved } from "../machine/compiled-frames.js";
import type { Operand } from "../machine/kernel/computation.js";
import { ViewedBox } from "../runtime/box-views.js";
import { UNINITIALISED, type Box } from "../runtime/box.js";
import { readNow, type BoxReader } from "../runtime/paused-boxes.js";

export interface Variables {
  /** Those that are in scope and have a value, in the order of their declarations. */
  readonly values: Map<string, unknown>;
  /** Whether any is in a box, and so may change while the frame waits. */
  readonly canChange: boolean;
}

export function variablesOf(saved: Saved, read: BoxReader = readNow): Variables {
  const values = new Map<string, unknown>();
  let canChange = false;
  for (const entry of saved.names?.split(",") ?? []) {
    const [field, name, first, last] = entry.split(" ");
    if (saved.at < Number(first) || saved.at > Number(last)) continue;
    const content = (saved as Operand)[field.replace("*", "")];
    const box = field.endsWith("*") ? boxIn(content) : undefined;
    const value = box ? read(box) : content;
    canChange ||= box !== undefined;
    if (value !== UNINITIALISED) values.set(name, value);
  }
  return { values, canChange };
}

function boxIn(content: Box | ViewedBox): Box {
  return content instanceof ViewedBox ? content.box : content;
}
