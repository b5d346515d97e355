import type { Definition } from "../core/effect.js";
import { newHandler, PreparedClauses } from "../core/handle.js";
import type { DirectClause, Handler } from "../machine/handler.js";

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

  handlerFor(effect: Definition, takesControls: boolean, exit: Handler["exit"]): Handler {
    const { handler, written, direct, places } = this;
    if (handler !== null && handler.effect === effect && handler.exit === exit) return handler;
    const directClauses: (DirectClause | null)[] = effect.noDirectClauses.slice();
    effect.operations.forEach((name, index) => {
      if (Object.hasOwn(direct, name)) directClauses[index] = direct[name];
    });
    return (this.handler = newHandler(effect, written, directClauses, takesControls, exit, places));
  }
}
