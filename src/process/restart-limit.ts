/** Counts restarts on a clock that stands still during a delay. Otherwise a long delay would switch the limit off. */
export class RestartLimit {
  private readonly times: number[] = [];
  private pausedFor = 0;
  private pausedUntil = -Infinity;

  constructor(
    private readonly most: number,
    private readonly within: number,
  ) {}

  /** Counts a restart, and gives whether it is within the limit. */
  allows(now: number): boolean {
    if (this.most === Infinity) return true;
    const time = Math.max(now, this.pausedUntil) - this.pausedFor;
    while (this.times.length > 0 && this.times[0] <= time - this.within) this.times.shift();
    return this.times.push(time) <= this.most;
  }

  pause(now: number, ms: number): void {
    this.pausedFor += now + ms - Math.max(now, this.pausedUntil);
    this.pausedUntil = now + ms;
  }
}
