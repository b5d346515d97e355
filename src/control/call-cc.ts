import { effect, handle, isHandled, lazy, pure, tryCatch, type Eff, type Effect } from "../core/index.js";
import { requireFunction } from "../machine/checks.js";
import { setPeeking } from "./dynamic-wind.js";
import { withRow } from "../effects/support/retyped.js";
import { needingReset, operationsOf, type Prompt } from "./prompts.js";

interface Extent extends Effect<"callCC"> {
  leave(value: unknown): Eff<never>;
}

/**
 * Gives `body` the continuation up to the nearest `reset`, as a jump that never returns. From inside `body` the
 * jump is a plain abort. From anywhere else it discards all up to the `reset`, and enters the continuation again.
 */
export function callCC<B = unknown, R = unknown, Name extends string = "Prompt", E = never>(
  prompt: Prompt<R, Name>,
  body: (jump: (value: B) => Eff<never, Prompt<R, Name>>) => Eff<B, E | Prompt<R, Name>>,
): Eff<B, E | Prompt<R, Name>> {
  const operations = operationsOf(prompt);
  requireFunction(body, "The body of callCC");
  // The continuation is taken and put straight back, which a dynamicWind must not take for leaving.
  const peek = lazy(() => {
    setPeeking(true);
    return operations.withPrompt((k) => {
      const Extent = effect<Extent>("callCC", ["leave"]);
      const reenter = (value: B): Eff<never> =>
        operations.withPrompt<never>((here) => here.discard().flatMap(() => k(() => pure(value))));
      const jump = (value: B): Eff<never> =>
        isHandled(Extent).flatMap((isInside) => (isInside ? Extent.leave(value) : reenter(value)));
      return k(() =>
        handle(Extent, withRow<unknown>(lazy(() => body(jump))), { leave: (h, value) => h.abort(value) }),
      );
    });
  });
  const stopPeeking = (next: unknown): Eff<B> => {
    setPeeking(false);
    // The hole is given what to run in it.
    return (next as () => Eff<B>)();
  };
  return needingReset(prompt, tryCatch(peek, (error) => pure(() => rethrow(error))).flatMap(stopPeeking));
}

function rethrow(error: unknown): never {
  throw error;
}
