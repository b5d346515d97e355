import { hasFakeTimers } from "../../support/event-loop.js";

/** `setTimeout` takes a longer delay for 1 ms. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;

/** A real timer may ring this much too early. */
const TIMER_ERROR = 2;

interface Alarm {
  readonly dueAt: number;
  timer?: ReturnType<typeof setTimeout>;
}

/** The host's time. A test's fake timers may ring long before it, and the clock then goes forward to meet them. */
export class RealClock {
  private origin = performance.timeOrigin;
  /** The earliest is last. One that is set again would start its delay anew, if the timers are fake. */
  private readonly alarms: Alarm[] = [];

  now(): number {
    return this.at(performance.now());
  }

  at(reading: number): number {
    return this.origin + reading;
  }

  /** Sees to it that `ring`, or the one given for the same time before, is called at `dueAt`. */
  setAlarm(dueAt: number, ring: () => void): void {
    this.clearAlarmsBefore(dueAt);
    if (this.alarms.at(-1)?.dueAt === dueAt) return;
    const alarm: Alarm = { dueAt };
    const ringsAt = Math.min(dueAt, this.now() + LONGEST_TIMEOUT - 1);
    const wait = (isTrusted: boolean): void => {
      alarm.timer = setTimeout(() => arrive(isTrusted), Math.max(Math.ceil(ringsAt - this.now()), 0));
    };
    const arrive = (isTrusted: boolean): void => {
      const early = ringsAt - this.now();
      if (early > 0 && early < TIMER_ERROR && !isTrusted) return wait(true);
      // A little more, for rounding.
      if (early > 0) this.origin += early + 0.001;
      this.alarms.splice(this.alarms.lastIndexOf(alarm), 1);
      ring();
    };
    this.alarms.push(alarm);
    wait(hasFakeTimers());
  }

  private clearAlarmsBefore(time: number): void {
    while ((this.alarms.at(-1)?.dueAt ?? time) < time) clearTimeout(this.alarms.pop()?.timer);
  }

  clearAlarms(): void {
    for (const { timer } of this.alarms.splice(0)) clearTimeout(timer);
  }
}
