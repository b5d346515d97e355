// Stack traces. Each call of a guest's procedure marks its frame, so a tail call replaces its caller's entry.
import { pure } from "eff-vm";
import { continuationMarks, firstContinuationMark, markKey, withContinuationMark } from "eff-vm/control";

const Call = markKey("Call");
const Try = markKey("Try");

export const asCall = (name, at, body) => withContinuationMark(Call, { name, at }, body);
export const asCaught = (body) => withContinuationMark(Try, true, body);

/** The calls that are under way, innermost first, as `{ name, at }`. */
export const calls = continuationMarks(Call);

/** To list the calls takes as long as the stack is deep, which an exception that is caught need not pay. */
export const callsIfUncaught = firstContinuationMark(Try).flatMap((isCaught) =>
  isCaught ? pure([]) : calls,
);

const [INNERMOST, OUTERMOST] = [10, 2];

export function traceLines(calls, file) {
  const line = ({ name, at }) => `  in ${name}, called at ${file}:${at.line}:${at.column}`;
  const hidden = calls.length - INNERMOST - OUTERMOST;
  if (hidden <= 1) return calls.map(line);
  return [
    ...calls.slice(0, INNERMOST).map(line),
    `  … ${hidden} more calls`,
    ...calls.slice(-OUTERMOST).map(line),
  ];
}
