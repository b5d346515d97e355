import { UsageError } from "./options.js";
import { ratioChart } from "./ratio-chart.js";
import { meanSpeedUp, membersIn, speedUp } from "./speed-ups.js";

const titleOf = (system) => system.title ?? system.name;

/** One system's speed-up over its peers, for each program and each group. */
export function chart(run) {
  const { title, own, peers: peerNames, groups: groupNames } = run.chart;
  const peers = run.systems.filter(({ name }) => peerNames.includes(name));
  if (!run.programs.some(({ name }) => peers.some((peer) => speedUp(run, name, [own, peer.name]) !== null)))
    throw new UsageError(
      `The chart needs a program that finished on ${own} and on ${peerNames.join(" or ")}.`,
    );

  const programRow = (name) => ({
    label: name,
    bars: peers.map((peer) => {
      const ratio = speedUp(run, name, [own, peer.name]);
      return ratio === null
        ? { remark: peer.omits?.[name] ? `${titleOf(peer)} cannot express it` : "no result" }
        : { ratio };
    }),
  });
  const meanRow = (members) => ({
    label: "geometric mean",
    bold: true,
    bars: peers.map((peer) => {
      const { mean, count } = meanSpeedUp(run, members, [own, peer.name]);
      if (count === 0) return { remark: "no result" };
      return { ratio: mean, remark: count < members.length ? `(${count} of ${members.length})` : "" };
    }),
  });
  const sections = run.groups
    .filter(({ name }) => groupNames.includes(name))
    .map((group) => membersIn(run, group))
    .filter((members) => members.length > 0)
    .map((members) => [...members.map(programRow), ...(members.length > 1 ? [meanRow(members)] : [])]);
  return ratioChart({
    title,
    caption: `Right of the line, eff-vm is faster. Log scale; ${run.options.size} inputs.`,
    series: peers.map((peer) => `over ${titleOf(peer)}`),
    sections,
  });
}
