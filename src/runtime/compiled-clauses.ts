import type { DirectClause, EffectKey, Handler } from "../machine/handler.js";

interface Operations extends EffectKey {
  readonly operations: readonly string[];
  readonly noDirectClauses: readonly null[];
}

type NewHandler<E> = (
  effect: E,
  written: unknown,
  directClauses: Handler["directClauses"],
  takesControls: boolean,
  exit: Handler["exit"],
  places?: string,
) => Handler;

/** All that `handle` knows of compiled clauses, so that a bundle with no compiled code leaves the rest out. */
export abstract class PreparedClauses {
  abstract handlerFor<E extends Operations>(
    effect: E,
    takesControls: boolean,
    exit: Handler["exit"],
    newHandler: NewHandler<E>,
  ): Handler;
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

  handlerFor<E extends Operations>(
    effect: E,
    takesControls: boolean,
    exit: Handler["exit"],
    newHandler: NewHandler<E>,
  ): Handler {
    const { handler, written, direct, places } = this;
    if (handler !== null && handler.effect === effect && handler.exit === exit) return handler;
    const directClauses: (DirectClause | null)[] = effect.noDirectClauses.slice();
    effect.operations.forEach((name, index) => {
      if (Object.hasOwn(direct, name)) directClauses[index] = direct[name];
    });
    return (this.handler = newHandler(effect, written, directClauses, takesControls, exit, places));
  }
}
