import type { TraceEvent } from "./events.js";
import { resumption } from "./text.js";

/** One resumption, or, with the id 0, all that happened outside any. */
export interface Branch {
  readonly id: number;
  /** The branch in which its continuation was captured. `null` for branch 0. */
  readonly parent: number | null;
  /** Such as `k1(true)`. */
  readonly label: string;
  /** The step of the event that starts it. */
  readonly step: number;
  /** What it returned, aborted with or threw, if it did not end in a capture. */
  readonly outcome?: string;
  /** What its call of `k` gave, after the exit handler and any later clauses. */
  readonly gave?: string;
}

/** The tree of resumptions, as a list with each parent before its children. Folded resumptions are left out. */
export function resumptionTree(events: Iterable<TraceEvent>): Branch[] {
  const branches = new Map<number, { -readonly [Key in keyof Branch]: Branch[Key] }>([
    [0, { id: 0, parent: null, label: "run", step: 1 }],
  ]);
  const capturedIn = new Map<number, number>();
  const foldedInto = new Map<number, number>();
  const shown = (id: number): number => foldedInto.get(id) ?? (branches.has(id) ? id : 0);
  const set = (id: number, field: "outcome" | "gave", value: string | undefined): void => {
    const branch = branches.get(id);
    if (branch && value) branch[field] = value;
    else delete branch?.[field];
  };
  for (const event of events) {
    const { branch, step, isFolded } = event;
    for (const gave of event.gave ?? []) set(gave.branch, "gave", gave.value);
    if (event.kind === "capture") {
      capturedIn.set(event.continuation, shown(branch));
      if (!isFolded) set(shown(branch), "outcome", undefined);
    } else if (event.kind === "resume" || event.kind === "discard") {
      const label = event.kind === "resume" ? resumption(event) : `k${event.continuation}.discard()`;
      const parent = capturedIn.get(event.continuation) ?? 0;
      if (isFolded) foldedInto.set(branch, parent);
      else branches.set(branch, { id: branch, parent, label, step });
    } else if (isFolded) {
      continue;
    } else if (event.kind === "abort" || event.kind === "throw") {
      set(shown(branch), "outcome", `${event.kind} ${event.value}`);
    } else if (event.kind === "return" && event.from !== "clause") {
      set(event.from === "run" ? 0 : shown(branch), "outcome", event.value);
    } else if (event.kind === "end" && event.fiber === "main") {
      set(0, "outcome", event.value);
    }
  }
  return [...branches.values()];
}

/** The tree of resumptions as a Mermaid flowchart. */
export function formatMermaid(events: Iterable<TraceEvent>): string {
  const lines = resumptionTree(events).map(({ id, parent, label, outcome, gave = outcome }) => {
    const node = `b${id}["${escape(gave === undefined ? label : `${label} → ${gave}`)}"]`;
    return parent === null ? `  ${node}` : `  b${parent} --> ${node}`;
  });
  return ["flowchart TD", ...lines].join("\n");
}

/** Mermaid reads quotes, HTML, Markdown and its own entities inside a label. */
function escape(text: string): string {
  return text.replace(/["#&<>`\\$%]/g, (character) => `#${character.charCodeAt(0)};`);
}
