/* The data of one run of a journal. No capture copies it. */
import type { Eff, Exit, Result } from "../../core/index.js";
import {
  ArgumentError,
  BareYieldError,
  BarrierError,
  ClauseError,
  DeadClauseError,
} from "../../core/index.js";
import { NotAnEffError, OneShotError, UnhandledOperationError } from "../../core/index.js";
import { Decoder } from "./decode.js";
import type { Loop, Target } from "./effects.js";
import { Encoder } from "./encode.js";
import { causedBy, JournalError } from "./error.js";
import { VERSION, type JournalCodec, type JournalEntry, type Json } from "./format.js";
import type { KeptValue } from "./internals.js";
import { describeRequest, mismatch, requireMatch, type Request } from "./mismatch.js";
import { OuterJournals } from "./nesting.js";
import type { Past } from "./past.js";

export type Outcome = Result<unknown, unknown>;
type OfKind<Entry, Kind> = Extract<Entry, { kind: Kind }>;

/** Such an exception tells of a mistake in the program, and is no outcome to record. */
function isMistake(error: unknown): boolean {
  const ofHandlers = [BarrierError, ClauseError, DeadClauseError, OneShotError, UnhandledOperationError];
  return [ArgumentError, BareYieldError, NotAnEffError, ...ofHandlers].some((kind) => error instanceof kind);
}

/** What the prompt of a gate keeps: see Note [One branch] in gate.ts. A trace prints it, so its field is private. */
export class Ticket {
  readonly #session: Session;

  constructor(session: Session) {
    this.#session = session;
  }

  get session(): Session {
    return this.#session;
  }
}

/** `kept` is what some gates keep. A journal that is waiting for its handler has the code above in that, and not in its body. */
function sessionsAmong(kept: readonly unknown[]): Session[] {
  return kept.flatMap((each) =>
    each instanceof Ticket && each.session.inFlight === null ? each.session : [],
  );
}

export class Session {
  /** That of the next entry, or of the one in flight. */
  position = 0;
  /** How often the whole body has been captured. */
  captures = 0;
  ticket: Ticket = new Ticket(this);
  /** What is being performed or recorded. */
  inFlight: Request | null = null;
  readonly marksOutsideFibers = new WeakSet<object>();
  readonly outer: OuterJournals;
  private capturesWhenPlaced = 0;
  private failure: JournalError | null = null;
  private isClosed = false;

  constructor(
    private readonly past: Past,
    readonly record: (entry: JournalEntry) => Eff<unknown, unknown>,
    private readonly codec: JournalCodec | undefined,
    around: readonly unknown[],
  ) {
    this.outer = new OuterJournals(sessionsAmong(around));
  }

  /** Whether it has been captured since `requirePlace` was last called. */
  mayHaveMoved(): boolean {
    return this.captures !== this.capturesWhenPlaced;
  }

  requirePlace(around: readonly unknown[]): void {
    this.capturesWhenPlaced = this.captures;
    if (!this.outer.include(sessionsAmong(around)))
      throw new JournalError(
        `At position ${this.position}, a journal has been resumed inside another that was not around it when it started. Start it inside that one.`,
      );
  }

  /** Gives the next ticket to the branch that holds the current one. */
  renew(ticket: Ticket): Ticket {
    if (this.failure) throw this.failure;
    if (ticket !== this.ticket || this.isClosed)
      throw new JournalError(
        `A handler outside the journal has resumed its body a second time, and the journal is already at position ${this.position}. ` +
          "A journal has one history. Put that handler inside the journal, or start a journal for each branch from a copy of the entries.",
      );
    return (this.ticket = new Ticket(this));
  }

  requireIdle(): void {
    if (this.inFlight)
      throw new JournalError(
        `${describeRequest(this.inFlight)}, at position ${this.position}, was aborted or cancelled, but the body went on, as in a finalizer. ` +
          "The next run takes up at that position, so nothing after it can be performed or recorded. Put the clean-up outside the journal.",
      );
  }

  fail(error: unknown): void {
    this.failure ??=
      error instanceof JournalError
        ? error
        : causedBy(`The journal failed at position ${this.position}`, error);
  }

  /** Throws the first failure, if there has been one. */
  close(): void {
    this.isClosed = true;
    try {
      this.past.close();
    } catch (error) {
      this.fail(error);
    }
    if (this.failure) throw this.failure;
  }

  operation({ effect, operation }: Target, values: unknown[]): OfKind<Request, "operation"> {
    const subject = (): string =>
      `${effect}.${operation}, at position ${this.position}, cannot be journalled`;
    const args = new Encoder(this.codec, subject, "args", false).encode(values);
    return { version: VERSION, position: this.position, kind: "operation", effect, operation, args };
  }

  completed(request: OfKind<Request, "operation">, result: Outcome): OfKind<JournalEntry, "operation"> {
    const sent = (): string => `${describeRequest(request)}, at position ${request.position},`;
    if (!result.ok && isMistake(result.error))
      throw causedBy(`${sent()} could not be performed`, result.error);
    const subject = (): string => `${sent()} has been sent, but its outcome cannot be recorded`;
    const encode = (root: string, value: unknown): Json =>
      new Encoder(this.codec, subject, root, true).encode(value);
    return {
      ...request,
      outcome: result.ok
        ? { ok: true, value: encode("value", result.value) }
        : { ok: false, error: encode("error", result.error) },
    };
  }

  loopStart(state: unknown): OfKind<JournalEntry, "loop"> {
    return { version: VERSION, position: this.position, kind: "loop", state: this.encodeState(state) };
  }

  checkpoint(loop: Loop, state: unknown, kept: readonly KeptValue[]): OfKind<JournalEntry, "checkpoint"> {
    const refusal = (what: string): JournalError =>
      new JournalError(
        `The checkpoint at position ${this.position} is refused: ${what}, and a run that skipped these turns would lose that. ` +
          "Put that handler inside the step, and keep what it needs in the loop's state.",
      );
    if (loop.captures !== this.captures) throw refusal("a handler inside the journal has captured the loop");
    const changed = kept.find(({ value }, i) => !Object.is(value, loop.keptAtStart[i]?.value));
    if (changed) throw refusal(`the loop has changed what the handler of ${changed.effect} keeps`);
    const { position } = this;
    return {
      version: VERSION,
      position,
      kind: "checkpoint",
      loop: loop.position,
      state: this.encodeState(state),
    };
  }

  /** Takes the entry that answers `request`, unless the past has ended. */
  replay<R extends Request>(request: R): OfKind<JournalEntry, R["kind"]> | undefined {
    const entry = this.past.take();
    if (entry === undefined) return undefined;
    requireMatch(entry, request);
    this.outer.skipPast(entry);
    this.position++;
    // It matches, so it is of that kind.
    return entry as OfKind<JournalEntry, R["kind"]>;
  }

  /** Takes the checkpoint that compaction has put straight after the start of a loop, if there is one. */
  skipTurns(): OfKind<JournalEntry, "checkpoint"> | undefined {
    const entry = this.past.peek();
    if (entry?.kind !== "checkpoint" || entry.position === this.position) return undefined;
    this.past.take();
    this.outer.skipPast(entry);
    this.position = entry.position + 1;
    return entry;
  }

  /** See Note [A journal inside another] in nesting.ts. */
  skipTo(position: number): void {
    try {
      for (let entry; this.position < position && (entry = this.past.take());)
        this.position = entry.position + 1;
    } catch (error) {
      this.fail(error);
      throw error;
    }
  }

  requireNoneLeft(exit: Exit<unknown>): void {
    const entry = this.past.take();
    if (entry === undefined) return;
    throw exit.kind === "threw"
      ? mismatch(entry, causedBy("the body has thrown", exit.error).message, "", { cause: exit.error })
      : mismatch(
          entry,
          exit.kind === "returned" ? "the body has returned" : "a handler has aborted the body",
        );
  }

  /** It does not throw, since the body is being left. `close` does. */
  aborted(): void {
    try {
      if (!this.failure) this.requireNoneLeft({ kind: "aborted" });
    } catch (error) {
      this.fail(error);
    }
  }

  argsOf({ position, args }: OfKind<Request, "operation">): unknown[] {
    // `operation` has encoded an array.
    return new Decoder(this.codec, position, "args").decode(args) as unknown[];
  }

  outcomeOf({ position, outcome }: OfKind<JournalEntry, "operation">): Outcome {
    return outcome.ok
      ? { ok: true, value: new Decoder(this.codec, position, "value").decode(outcome.value) }
      : { ok: false, error: new Decoder(this.codec, position, "error").decode(outcome.error) };
  }

  stateOf({ position, state }: OfKind<JournalEntry, "loop" | "checkpoint">): unknown {
    return new Decoder(this.codec, position, "state").decode(state);
  }

  private encodeState(state: unknown): Json {
    const subject = (): string =>
      `The state of a checkpointLoop, at position ${this.position}, cannot be recorded`;
    return new Encoder(this.codec, subject, "state", false).encode(state);
  }
}
