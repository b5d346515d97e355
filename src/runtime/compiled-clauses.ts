import type { DirectClause, Handler } from "../machine/handler.js";

/** What compiled code gives to `handle` in place of an object of clauses that nothing else can see. */
export class CompiledClauses {
  /** The last handler made of them. They cannot change, so it serves again. */
  handler: Handler | null = null;

  constructor(
    readonly written: object,
    readonly direct: Readonly<Record<string, DirectClause>>,
    readonly places: string | undefined,
  ) {}
}
