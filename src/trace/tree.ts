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
}

/** The tree of resumptions, as a list with each parent before its children. */
export function resumptionTree(events: Iterable<TraceEvent>): Branch[] {
  const branches = new Map<number, Branch>([[0, { id: 0, parent: null, label: "run", step: 1 }]]);
  const capturedIn = new Map<number, number>();
  const setOutcome = (id: number, outcome?: string): void => {
    const branch = branches.get(id);
    if (branch)
      branches.set(id, {
        id,
        parent: branch.parent,
        label: branch.label,
        step: branch.step,
        ...(outcome && { outcome }),
      });
  };
  for (const event of events) {
    const { branch, step } = event;
    if (event.kind === "capture") {
      capturedIn.set(event.continuation, branch);
      setOutcome(branch);
    } else if (event.kind === "resume" || event.kind === "discard") {
      const label = event.kind === "resume" ? resumption(event) : `k${event.continuation}.discard()`;
      branches.set(branch, { id: branch, parent: capturedIn.get(event.continuation) ?? 0, label, step });
    } else if (event.kind === "abort" || event.kind === "throw") {
      setOutcome(branch, `${event.kind} ${event.value}`);
    } else if (event.kind === "return" && event.from !== "clause") {
      setOutcome(event.from === "run" ? 0 : branch, event.value);
    }
  }
  return [...branches.values()];
}

/** The tree of resumptions as a Mermaid flowchart. */
export function formatMermaid(events: Iterable<TraceEvent>): string {
  const lines = resumptionTree(events).map(({ id, parent, label, outcome }) => {
    const node = `b${id}["${escape(outcome === undefined ? label : `${label} → ${outcome}`)}"]`;
    return parent === null ? `  ${node}` : `  b${parent} --> ${node}`;
  });
  return ["flowchart TD", ...lines].join("\n");
}

/** Mermaid reads quotes, HTML, Markdown and its own entities inside a label. */
function escape(text: string): string {
  return text.replace(/["#&<>`\\$%]/g, (character) => `#${character.charCodeAt(0)};`);
}
