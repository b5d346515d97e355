import { ensure, tryCatch, type Eff } from "../../core/index.js";
import { DONE } from "../scheduler/switching.js";

/** Runs `close` if `body` throws. As with `for await`, a failure to close does not replace that exception. */
export function closingQuietlyOnThrow<A>(
  body: Eff<A, unknown>,
  close: Eff<unknown, unknown>,
): Eff<A, unknown> {
  // As a finalizer, it cannot be cancelled half way.
  const quietly = ensure(
    DONE,
    tryCatch(close, () => DONE),
  );
  return tryCatch(body, (error) =>
    quietly.map(() => {
      throw error;
    }),
  );
}
