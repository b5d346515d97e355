/* A run that stops at each send of one operation, until its driver goes on with it: `runIO` and `toIterator` are made of this. */
import { continuation, resumption, sliceOf, type Continuation } from "./continuation.js";
import { isDueToMeasure } from "./diagnostics/depth.js";
import { stepping } from "./diagnostics/stepping.js";
import { report } from "./diagnostics/trail.js";
import type { Eff } from "./eff.js";
import { rootTrampoline } from "./fresh-starts.js";
import { Computation, returnStep, type Operand } from "./kernel/computation.js";
import type { Handler, Operation } from "./kernel/handlers.js";
import { BOUNDARY, segment, type Prompt, type Segment } from "./kernel/segments.js";
import { capture, Slice } from "./kernel/slices.js";
import { isSuspended, registers, suspend } from "./kernel/suspension.js";
import { enterRun, leaveRun, runSuspended } from "./running.js";
import type { Run } from "./runs.js";
import { handleStep, mayRun, pausingAt } from "./steps.js";

/** What the handler gives: the result, or the operation's argument and its continuation. `null` is an end with no result. */
type Status = { done: true; value: unknown } | { done: false; value: unknown; resume: unknown } | null;

/** It lets go of each computation and continuation as it runs it, since an old one may keep much alive. */
export class PausingRun {
  isDone = false;
  /** The argument of the operation, or at the end the result. */
  value: unknown = undefined;
  private readonly handler: Handler;
  private readonly root: Segment = segment(BOUNDARY, null, null);
  /** Where it has stopped is either a stack that is still in place, or a slice: see Note [Pausing in place]. */
  private top: Segment | null = null;
  private slice: Slice | null = null;
  private next: Computation | null;
  private readonly operation: Operation;

  /** `handled` is a `handle` whose clause for `send` captures, by `control` if `keepsPrompt`, and gives a status. */
  constructor(
    handled: Eff<unknown, unknown>,
    send: (argument: never) => unknown,
    private readonly keepsPrompt: boolean,
    private run: Run,
  ) {
    // The first operand of a send is its operation.
    this.operation = (send as Operand)(undefined).a;
    const { a: handler, b: body }: Operand = handled;
    this.handler = pausingAt(handler, this.operation.index);
    this.next = new Computation(handleStep, this.handler, body);
  }

  /** Makes the operation give `answer`, and runs to the next stop. */
  resume(answer: unknown): void {
    const { top, run } = this;
    if (top === null || stepping.trampoline !== null) {
      this.plan(resumption(this.captured(), answer));
      return this.proceed();
    }
    const outer = enterRun(run);
    try {
      // The stack is measured only at a suspension.
      const value = isDueToMeasure() ? suspend(top, returnStep, answer) : answer;
      this.top = null;
      this.stopAt(rootTrampoline(this.root, top, value, mayRun));
    } catch (error) {
      throw report(error, run.start);
    } finally {
      leaveRun(run, outer);
    }
  }

  /** The continuation at which it has stopped. */
  get k(): Continuation {
    return continuation(this.captured());
  }

  /** Has `proceed` run `resumed`, which is a use of `k`. */
  plan(resumed: Computation): void {
    this.slice = null;
    this.next = this.keepsPrompt ? resumed : new Computation(handleStep, this.handler, resumed);
  }

  /** Runs the body, or what has been planned, to the next stop. */
  proceed(): void {
    // A tracer knows a run by this object, and shows each new handler as a run of its own.
    if (stepping.trampoline !== null && !this.keepsPrompt) this.run = { ...this.run };
    const { run } = this;
    const outer = enterRun(run);
    try {
      this.suspendNext();
      this.stopAt(runSuspended(this.root, run));
    } catch (error) {
      throw report(error, run.start);
    } finally {
      leaveRun(run, outer);
    }
  }

  private suspendNext(): void {
    const { step, a, b, c } = this.next as Computation;
    this.next = null;
    suspend(this.root, step, a, b, c);
  }

  private stopAt(result: Operand): void {
    if (isSuspended(result)) {
      this.value = registers.a;
      this.top = registers.b as Segment;
      return;
    }
    const status: Status = result;
    this.value = status?.value;
    if (status === null || status.done) this.isDone = true;
    else this.slice = sliceOf(status.resume, "resume");
  }

  /** Makes the capture after all, if it was spared. */
  captured(): Slice {
    const { top } = this;
    if (top === null) return this.slice as Slice;
    let prompt = top;
    while (prompt.depth > 1) prompt = prompt.parent;
    this.top = null;
    this.slice = new Slice(prompt as Prompt, this.keepsPrompt, this.operation, null, false);
    capture(top, this.slice);
    return this.slice;
  }
}
