import { lazy, pure, tryCatch, type Eff } from "../core/index.js";
import { requireEff, requireFunction } from "../machine/diagnostics/checks.js";
import { called } from "../machine/diagnostics/stepping.js";
import { setPeeking } from "./dynamic-wind.js";
import { leaveExtent, plumbing, withinExtent } from "./extents.js";
import { needingReset, operationsOf, type Prompt } from "./prompts.js";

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
    return operations.callCC<Eff<B>>((k) => {
      const extent = {};
      const reenter = (value: B): Eff<never> =>
        operations.jump<never>((here) => here.discard().flatMap(() => k(pure(value))));
      const jump = (value: B): Eff<never> =>
        called("jump", leaveExtent(extent, value, reenter(value)), value);
      return k(
        withinExtent(
          extent,
          lazy(() => requireEff(body(jump), "The result of callCC's body")),
        ),
      );
    });
  });
  return needingReset(prompt, tryCatch(peek, throwLater).flatMap(stopPeeking));
}

/** The hole is given what to run in it. */
const stopPeeking = plumbing(<B>(next: Eff<B>): Eff<B> => {
  setPeeking(false);
  return next;
});

const throwLater = plumbing((error: unknown): Eff<Eff<never>> =>
  pure(
    lazy(() => {
      throw error;
    }),
  ),
);
