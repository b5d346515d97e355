/*
 * The handler that answers from the past, and then performs and records.
 *
 * Note [One branch]
 *
 * The gate's prompt keeps a ticket, and the session has the current one. Each step replaces both. A capture from outside
 * saves the prompt's ticket, so the first resumption to take a step leaves all others with an old one. A capture from inside
 * does not reach the prompt, so its branches simply follow one another in the journal.
 *
 * Note [A failure is an abort]
 *
 * A body that caught a failure of the journal would go on with nothing recorded. So the gate aborts, and the failure is thrown
 * outside it. If a finalizer stops that abort, the next step aborts again.
 */
import {
  ensure,
  fn,
  handleWith,
  interpret,
  lazy,
  onCapture,
  onExit,
  pure,
  tryCatch,
} from "../../core/index.js";
import type { AnyEffect, Controls, Eff, Exit, Gen } from "../../core/index.js";
import { requireEff } from "../../machine/diagnostics/checks.js";
import { Gate, Position, type Loop, type Target } from "./effects.js";
import { causedBy, JournalError } from "./error.js";
import { isPromiseLike, type JournalEntry } from "./format.js";
import {
  fenced,
  Forking,
  idOf,
  isAbortedByHandler,
  isInFiberAbove,
  isPeeked,
  keptAbove,
  keptFor,
  noticingPeeks,
  type Fence,
} from "./internals.js";
import { describeRequest } from "./mismatch.js";
import type { Outcome, Session, Ticket } from "./session.js";

type GateControls = Pick<Controls<Gate, unknown, unknown, unknown, unknown, Ticket>, "get" | "set" | "abort">;

const IN_A_PEEK =
  "A peek cannot use the journal of its continuation, because a resumption would not find it as it was. " +
  "Send the operation outside the peek, or mask its effect.";

const FORK_PASSES_BY =
  "A fiber was forked inside a journal into a scope outside it, so the journal would not see its operations. " +
  "Fork outside the journal or in the handler of an operation. A fiber that sends no journalled operation may have a scope inside.";

export function runGate(
  session: Session,
  effects: readonly AnyEffect[],
  body: Eff<unknown, unknown>,
): Eff<unknown, unknown> {
  const fence = fenceOf(session, effects);
  const step = <A>(h: GateControls, work: Eff<A, unknown>): Eff<A, unknown> =>
    isPeeked(h).flatMap((is) => {
      // This is no failure of the journal, which the peek has to leave as it was.
      if (is) throw new JournalError(IN_A_PEEK);
      return tryCatch(work, (error) => h.abort(session.fail(error)));
    });
  const unforked = interpret(Forking, body, { fork: () => Gate.fail(new JournalError(FORK_PASSES_BY)) });
  const ending = onExit(withPosition(session, unforked), (exit) =>
    exit.kind === "returned" || exit.kind === "threw" ? Gate.end(exit) : noteAbort(session),
  );
  const watched = onCapture(() => session.captures++, ending);
  const gated = handleWith(Gate, session.ticket, watched, {
    send: (h, target, args) => step(h, send(h, session, fence, target, args)).map(valueOrThrow),
    startLoop: (h, initial) => step(h, startLoop(h, session, initial)),
    checkpoint: (h, loop, state) => step(h, checkpoint(h, session, loop, state)),
    end: (h, exit) => step(h, end(h, session, exit)),
    fail: (h, error) =>
      step(
        h,
        lazy((): Eff<never> => {
          throw error;
        }),
      ),
  });
  return ensure(
    noticingPeeks(gated),
    lazy(() => pure(session.close())),
  );
}

function withPosition(session: Session, body: Eff<unknown, unknown>): Eff<unknown, unknown> {
  return interpret(Position, body, { position: () => pure(session.position) });
}

/** A replay does not run the handlers outside, so it would not repeat what they do to those inside. */
function fenceOf(session: Session, effects: readonly AnyEffect[]): Fence {
  const refuse = (effect: string): never => {
    const error = new JournalError(
      `The handler of the operation at position ${session.position} has sent to ${effect} by h.locally, but ${effect} is handled inside the journal, and a replay would not repeat that. ` +
        "Pass what it needs as an argument, and give a failure as its result.",
    );
    session.fail(error);
    throw error;
  };
  return { except: new Set([Position, Forking, ...effects].map(idOf)), refuse };
}

function attempt(make: () => Eff<unknown, unknown>): Eff<Outcome, unknown> {
  return tryCatch(
    lazy(make).map((value): Outcome => ({ ok: true, value })),
    (error) => pure<Outcome>({ ok: false, error }),
  );
}

function valueOrThrow(outcome: Outcome): unknown {
  if (outcome.ok) return outcome.value;
  throw outcome.error;
}

/** See Note [One branch]. */
function renewTicket(h: GateControls, session: Session): Eff<void> {
  const renewing = h.get().flatMap((ticket) => h.set(session.renew(ticket)));
  if (!session.mayHaveMoved()) return renewing;
  return renewing.flatMap(() => keptFor(Gate, h)).map((kept) => session.requirePlace(kept));
}

const begin = /* @__PURE__ */ fn(function* journal(
  h: GateControls,
  session: Session,
  what: string,
): Gen<void> {
  yield* renewTicket(h, session);
  if (yield* isInFiberAbove(session.ticket, session.marksOutsideFibers))
    throw new JournalError(
      `${what}, at position ${session.position}, comes from a fiber that was started inside the journal, and fibers may take their turns in another order next time. ` +
        "Give each fiber a journal of its own, or move the fibers, races and timeouts into the handler of the operation.",
    );
  session.requireIdle();
});

const write = /* @__PURE__ */ fn(function* journal(
  h: GateControls,
  session: Session,
  entry: JournalEntry,
): Gen<void, unknown> {
  session.inFlight = entry;
  const { record, outer } = session;
  const outerBefore = outer.positions();
  const written = yield* attempt(() => requireEff(record(entry), "The result of journal's record"));
  yield* renewTicket(h, session);
  const failed = (): string => `record failed for ${describeRequest(entry)}, at position ${session.position}`;
  if (!written.ok) throw causedBy(failed(), written.error);
  if (isPromiseLike(written.value))
    throw new JournalError(`${failed()}: its Eff gave a promise, for which nothing waits. Use IO.promise.`);
  if (outer.haveMovedFrom(outerBefore))
    throw new JournalError(
      `${failed()}: it sent an operation to a journal around this one, which a replay would not repeat. Record by an effect that is not journalled.`,
    );
  session.inFlight = null;
  session.position++;
});

/** The handler and the body get decoded copies, so that nothing passes between them that a replay would not repeat. */
const send = /* @__PURE__ */ fn(function* journal(
  h: GateControls,
  session: Session,
  fence: Fence,
  target: Target,
  args: unknown[],
): Gen<Outcome, unknown> {
  yield* begin(h, session, `${target.effect}.${target.operation}`);
  const request = session.operation(target, args);
  const recorded = session.replay(request);
  if (recorded) return session.outcomeOf(recorded);

  const copies = session.argsOf(request);
  const outerBefore = session.outer.positions();
  session.inFlight = request;
  const result = yield* attempt(() => fenced(h, fence, withPosition(session, target.send(...copies))));
  yield* renewTicket(h, session);
  const entry = session.completed(request, result);
  const outcome = session.outcomeOf(entry);
  yield* write(h, session, session.outer.noteIn(entry, outerBefore));
  return outcome;
});

const startLoop = /* @__PURE__ */ fn(function* journal(
  h: GateControls,
  session: Session,
  initial: unknown,
): Gen<{ loop: Loop; state: unknown }, unknown> {
  yield* begin(h, session, "A checkpointLoop");
  const entry = session.loopStart(initial);
  const outerAtStart = session.outer.positions();
  const isReplayed = session.replay(entry) !== undefined;
  const state = session.stateOf(session.skipTurns() ?? entry);
  if (!isReplayed) yield* write(h, session, entry);
  const keptAtStart = yield* keptAbove(session.ticket);
  return { loop: { position: entry.position, keptAtStart, outerAtStart, captures: session.captures }, state };
});

const checkpoint = /* @__PURE__ */ fn(function* journal(
  h: GateControls,
  session: Session,
  loop: Loop,
  next: unknown,
): Gen<unknown, unknown> {
  yield* begin(h, session, "A checkpoint");
  const entry = session.checkpoint(loop, next, yield* keptAbove(session.ticket));
  const state = session.stateOf(entry);
  if (!session.replay(entry)) yield* write(h, session, session.outer.noteIn(entry, loop.outerAtStart));
  return state;
});

/** Whoever holds the body may discard or cancel it at any time, but its own aborts come where they did before. */
function noteAbort(session: Session): Eff<void> {
  return isAbortedByHandler().map((is) => (is ? session.aborted() : undefined));
}

function end(h: GateControls, session: Session, exit: Exit<unknown>): Eff<void> {
  return begin(h, session, "The end").map(() => session.requireNoneLeft(exit));
}
