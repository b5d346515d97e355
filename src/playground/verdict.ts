/* What the page says of an answer to an exercise. */
import type { Recording } from "./runner.js";

export interface Verdict {
  readonly isSolved: boolean;
  readonly text: string;
}

/** `typesFailure` says why the types could not be checked, if they had to be. */
export function verdictOn({ lines, problem, stoppedBy }: Recording, typesFailure?: Error): Verdict {
  const [passed, failed] = ["passed", "failed"].map(
    (kind) => lines.filter((line) => line.kind === kind).length,
  );
  const unsolved = (text: string): Verdict => ({ isSolved: false, text });
  if (stoppedBy) return unsolved("The checks were stopped before they had ended.");
  if (problem) return unsolved("The program fails before its checks are done: see the output.");
  if (failed > 0)
    return unsolved(
      `${failed} of ${passed + failed} checks ${failed === 1 ? "fails" : "fail"}: see the output.`,
    );
  if (passed === 0) return unsolved("The program ended before its checks had begun.");
  if (typesFailure)
    return unsolved(`The types could not be checked, so press Check again. ${typesFailure.message}`);
  return { isSolved: true, text: `All ${passed} checks pass.` };
}
