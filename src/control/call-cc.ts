import { lazy, pure, tryCatch, type Eff } from "../core/index.js";
import { resumption } from "../machine/continuation.js";
import { requireEff, requireFunction } from "../machine/diagnostics/checks.js";
import { called } from "../machine/diagnostics/stepping.js";
import { Computation, execute } from "../machine/kernel/computation.js";
import type { Frame } from "../machine/kernel/frames.js";
import { hooks } from "../machine/kernel/hooks.js";
import { BOUNDARY, newPrompt, segment, type Segment } from "../machine/kernel/segments.js";
import { capture, Slice } from "../machine/kernel/slices.js";
import { suspend } from "../machine/kernel/suspension.js";
import { setPeeking } from "./dynamic-wind.js";
import { leaveStep, plumbing, pushExtent, withinExtent, type Extent } from "./extents.js";
import { partsOf, type Parts, type Prompt } from "./prompts.js";
import { afterCapture, isTraced, nearestReset } from "./resets.js";

type Body = (jump: (value: never) => Eff<never>) => unknown;

/**
 * Gives `body` the continuation up to the nearest `reset`, as a jump that never returns. From inside `body` the
 * jump is a plain abort. From anywhere else it discards all up to the `reset`, and enters the continuation again.
 */
export function callCC<B = unknown, R = unknown, Name extends string = "Prompt", E = never>(
  prompt: Prompt<R, Name>,
  body: (jump: (value: B) => Eff<never, Prompt<R, Name>>) => Eff<B, E | Prompt<R, Name>>,
): Eff<B, E | Prompt<R, Name>> {
  return new Computation(callCCStep, partsOf(prompt, "callCC"), requireFunction(body, "The body of callCC"));
}

function callCCStep(top: Segment, room: number, parts: Parts, body: Body): unknown {
  const isOnReset = nearestReset(top, parts.handler).depth === top.depth;
  return isOnReset && !isTraced()
    ? suspend(top, noteFramesStep, parts, body)
    : execute(top, room, captureAndResume(parts, body));
}

function bodyIn(extent: Extent, body: Body): Computation {
  const jump = (value: unknown): Eff<never> =>
    called("jump", new Computation(leaveStep, extent, value), value);
  return requireEff(body(jump), "The result of callCC's body");
}

/** Discards all up to the nearest reset, and runs `resumed` in its place. */
function jumpTo({ operations, handler }: Parts, resumed: Eff<unknown>): Eff<unknown> {
  return operations.jump((k) => afterCapture(handler, 0, (here) => here.discard().flatMap(() => resumed), k));
}

/** With no mark above the reset, the continuation is only a list of frames. That never changes, so it can stay where it is. */
function noteFramesStep(reset: Segment, room: number, parts: Parts, body: Body): unknown {
  const extent = new NotedExtent(parts, reset.id, reset.frames);
  // To go on from here counts as the first resumption.
  hooks.onResume?.(extent.slice());
  pushExtent(reset, extent);
  return execute(reset, room, bodyIn(extent, body));
}

class NotedExtent implements Extent {
  private made: Slice | null = null;

  constructor(
    private readonly parts: Parts,
    private readonly resetId: number,
    private readonly frames: Frame | null,
  ) {}

  reenter(value: unknown): Eff<unknown> {
    return jumpTo(this.parts, resumption(this.slice(), value));
  }

  /** What a capture would have taken. */
  slice(): Slice {
    if (this.made !== null) return this.made;
    const { parts, resetId, frames } = this;
    const reset = newPrompt(segment(BOUNDARY, null, null), parts.handler, undefined, resetId);
    reset.frames = frames;
    // The first operand of a send is its operation.
    const slice = new Slice(
      reset,
      true,
      requireEff(parts.operations.callCC(pure), "A callCC").a,
      null,
      false,
    );
    capture(reset, slice);
    return (this.made = slice);
  }
}

/** The continuation is taken and put straight back, which a dynamicWind must not take for leaving. */
function captureAndResume(parts: Parts, body: Body): Computation {
  const putBack = (k: (next: Eff<unknown>) => Eff<unknown>): Eff<unknown> => {
    const extent: Extent = { reenter: (value) => jumpTo(parts, k(pure(value))) };
    return k(withinExtent(extent, new Computation(bodyStep, extent, body)));
  };
  const peek = lazy(() => {
    setPeeking(true);
    return parts.operations.callCC<Eff<unknown>>((k) => afterCapture(parts.handler, 0, putBack, k));
  });
  return requireEff(tryCatch(peek, throwLater).flatMap(stopPeeking), "A callCC");
}

function bodyStep(top: Segment, room: number, extent: Extent, body: Body): unknown {
  return execute(top, room, bodyIn(extent, body));
}

/** The hole is given what to run in it. */
const stopPeeking = /* @__PURE__ */ plumbing(<B>(next: Eff<B>): Eff<B> => {
  setPeeking(false);
  return next;
});

const throwLater = /* @__PURE__ */ plumbing((error: unknown): Eff<Eff<never>> =>
  pure(
    lazy(() => {
      throw error;
    }),
  ),
);
