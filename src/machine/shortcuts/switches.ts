/*
 * One switch for each shortcut. All are on, and the build folds them away. A build with one of them off shows what that
 * shortcut gains: see bench/suites/shortcuts.js.
 */
export const CHAINED_BINDS: boolean = true;
export const YIELDING_IN_PLACE: boolean = true;
export const SENDS_BY_ARITY: boolean = true;
export const CLAUSE_KINDS: boolean = true;
export const REUSED_MARKS: boolean = true;
export const FORWARDING: boolean = true;
export const DIRECT_CALLS: boolean = true;
export const LATE_ROUTES: boolean = true;
export const DIRECT_CLAUSES: boolean = true;
export const LOOPS_IN_PLACE: boolean = true;
export const RETURNING_IN_PLACE: boolean = true;
export const FREE_ABORTS: boolean = true;
export const PASSING_SLICES: boolean = true;
export const HANDING_OUT: boolean = true;
export const RESUMING_ONCE: boolean = true;
export const PAUSING_IN_PLACE: boolean = true;
