/* Putting back the old entries of an owned `Set` or `Map` leaves its iterators in the wrong place. This tells its loops. */

export interface Loop {
  /** Gives what takes the loop back to where it stands now, once the collection holds again what it holds now. */
  bookmark(): () => void;
}

export class Loops {
  /** How often entries have been put back. */
  refills = 0;
  /** Those that are under way in the present branch. */
  readonly running = new Set<Loop>();
}

/** Only a collection that has been owned has any. */
export const loopsOver: WeakMap<object, Loops> = /* @__PURE__ */ new WeakMap();
