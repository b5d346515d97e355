/*
 * Until a continuation is resumed that could be resumed again, only one branch can be in a loop. Its walk is then sole, and
 * need keep no item for another. See Note [One-shot captures].
 */
import type { Slice } from "../machine/kernel/slices.js";
import { listenToResumptions, stopListening } from "../machine/resumptions.js";
import { resumesOnce } from "../support/one-shot.js";

/** The time between two such resumptions. */
export interface Period {
  isOver: boolean;
  openWalks: number;
}

let period: Period | null = null;

export function openWalk(): Period {
  if (period === null) {
    period = { isOver: false, openWalks: 0 };
    listenToResumptions(onResume);
  }
  period.openWalks++;
  return period;
}

export function closeWalk(openedIn: Period): void {
  if (--openedIn.openWalks === 0 && openedIn === period) endPeriod();
}

function onResume({ prompt }: Slice): void {
  if (!resumesOnce(prompt.subject)) endPeriod();
}

function endPeriod(): void {
  if (period !== null) period.isOver = true;
  period = null;
  stopListening(onResume);
}
