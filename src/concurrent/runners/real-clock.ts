/** `setTimeout` takes a longer delay for 1 ms. A literal, because bundlers keep a `**`. */
const LONGEST_TIMEOUT = 0x7fff_ffff;

/** A real timer may ring this much too early. */
const TIMER_ERROR = 2;

/** The host's time. A test's fake timers may ring long before it, and the clock then goes forward to meet them. */
export class RealClock {
  private origin = performance.timeOrigin;
  private alarm: { readonly dueAt: number; timer?: ReturnType<typeof setTimeout> } | null = null;

  now(): number {
    return this.at(performance.now());
  }

  at(reading: number): number {
    return this.origin + reading;
  }

  /** Has `ring` called at `dueAt`, unless the one alarm is set for that time already. */
  setAlarm(dueAt: number, ring: () => void): void {
    if (this.alarm?.dueAt === dueAt) return;
    this.clearAlarm();
    const alarm: RealClock["alarm"] = (this.alarm = { dueAt });
    const ringsAt = Math.min(dueAt, this.now() + LONGEST_TIMEOUT - 1);
    const wait = (isSecondTry: boolean): void => {
      alarm.timer = setTimeout(() => arrive(isSecondTry), Math.max(Math.ceil(ringsAt - this.now()), 0));
    };
    const arrive = (isSecondTry: boolean): void => {
      const early = ringsAt - this.now();
      if (early > 0 && early < TIMER_ERROR && !isSecondTry) return wait(true);
      this.catchUp(ringsAt);
      this.alarm = null;
      ring();
    };
    wait(false);
  }

  clearAlarm(): void {
    if (this.alarm !== null) clearTimeout(this.alarm.timer);
    this.alarm = null;
  }

  /**
   * Fake timers keep a time of their own, which nothing here can read, so under them each timer is one of the host's.
   * `ring` is told whether the clock had to be put forward. Gives `null` for a delay that needs no such timer, or fits none.
   */
  setOwnTimer(dueAt: number, ms: number | undefined, ring: (wasEarly: boolean) => void): (() => void) | null {
    const delay = Math.round(ms ?? dueAt - this.now());
    if (delay <= 0 || delay > LONGEST_TIMEOUT) return null;
    const timer = setTimeout(() => ring(this.catchUp(dueAt)), delay);
    return () => clearTimeout(timer);
  }

  private catchUp(time: number): boolean {
    const early = time - this.now();
    // A little more, for rounding.
    if (early > 0) this.origin += early + 0.001;
    return early > 0;
  }
}
