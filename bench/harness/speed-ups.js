import { geometricMean, ratio } from "./statistics.js";

/** The peer's time over our own, or null unless both finished. */
export const speedUp = ({ find }, program, [own, peer]) => ratio(find(program, peer), find(program, own));

/** The geometric mean over those of the programs that both finished, and their number. */
export function meanSpeedUp(run, programs, pair) {
  const ratios = programs.map((program) => speedUp(run, program, pair)).filter((x) => x !== null);
  return { mean: ratios.length === 0 ? null : geometricMean(ratios), count: ratios.length };
}

/** The names of the group's programs that the run measured. */
export const membersIn = ({ programs }, group) =>
  programs.map(({ name }) => name).filter((name) => group.members.includes(name));
