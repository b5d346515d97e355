import { newHandler, type EffectOperations } from "../machine/clause-tables.js";
import type { DirectClause, Handler } from "../machine/handler.js";

/** All that `handle` knows of compiled clauses, so that a bundle with no compiled code leaves the rest out. */
export abstract class PreparedClauses {
  abstract handlerFor(effect: EffectOperations, takesControls: boolean, exit: Handler["exit"]): Handler;
}

/** What compiled code gives to `handle` in place of an object of clauses that nothing else can see. */
export class CompiledClauses extends PreparedClauses {
  /** The last handler made of them. They cannot change, so it serves again. */
  private handler: Handler | null = null;

  constructor(
    private readonly written: object,
    private readonly direct: Readonly<Record<string, DirectClause>>,
    private readonly places: string | undefined,
  ) {
    super();
  }

  handlerFor(effect: EffectOperations, takesControls: boolean, exit: Handler["exit"]): Handler {
    const { handler, written, direct, places } = this;
    if (handler !== null && handler.effect === effect && handler.exit === exit) return handler;
    const directClauses: (DirectClause | null)[] = effect.noDirectClauses.slice();
    effect.operations.forEach((name, index) => {
      if (Object.hasOwn(direct, name)) directClauses[index] = direct[name];
    });
    return (this.handler = newHandler(effect, written, directClauses, takesControls, exit, places));
  }
}
