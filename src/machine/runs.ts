/** The settings of a run. An asynchronous run enters the trampoline many times with the same one. */
export interface Run {
  readonly replay: boolean;
  /** When it began, by the count of ids. */
  readonly start: number;
  readonly maxDepth: number;
  /** Its share of `registers.growth`, while another run has that. */
  growth: number;
  /** How much the stack may grow before it is measured again: see diagnostics/depth.ts. */
  allowance: number;
  /** How much it may grow before it is walked to its end. */
  untilWalk: number;
  /** How deep it was at the last walk that found room in the heap. */
  depth: number;
  /** The least and the latest use of the heap, since the stack was last shallow. */
  leastHeap: number;
  lastHeap: number;
  /** How many steps in a row have put the measuring off. */
  postponed: number;
}

/** The innermost run that is under way. */
export const current: { run: Run | null } = { run: null };

/** How many small calls may nest on the JavaScript stack. A step that needs more of it counts as several. */
export const FULL_ROOM = 1500;

/** The room that a tracer gives each step: enough for a compiled function to start, and none for it to call another. */
export const STEPPING_ROOM = 1;
