import { blocks, figure, integer, list, medianOf, milliseconds, table } from "../harness/markdown.js";
import { geometricMean, ratio } from "../harness/statistics.js";
import { groups } from "../programs/index.js";

export function report(run) {
  const find = (program, system) =>
    run.results.find((r) => r.program === program.name && r.system === system.name);
  return blocks(times(run, find), speedUps(run, find), notes(run));
}

function times({ programs, systems, options }, find) {
  const rows = programs.map((program) => [
    program.name,
    integer(program[options.size][0]),
    ...systems.map((system) =>
      system.omits?.[program.name] ? "cannot" : milliseconds(find(program, system)),
    ),
  ]);
  return blocks(
    "## Times",
    `Milliseconds, ${medianOf(options.repeat)}, without start-up and imports.`,
    table(["program", "input", ...systems.map((system) => system.name)], rows),
  );
}

function speedUps({ programs, systems }, find) {
  const ours = systems.filter((system) => !system.peer);
  const pairs = systems.filter((system) => system.peer).flatMap((peer) => ours.map((own) => ({ own, peer })));
  if (pairs.length === 0) return "";

  const speedUp = (program, { own, peer }) => ratio(find(program, peer), find(program, own));
  const mean = (members, pair) => {
    const ratios = members.map((program) => speedUp(program, pair)).filter((x) => x !== null);
    return ratios.length === 0 ? figure(null) : `${figure(geometricMean(ratios))} (${ratios.length})`;
  };
  const rows = programs.map((program) => [
    program.name,
    ...pairs.map((pair) => figure(speedUp(program, pair))),
  ]);
  const means = groups.flatMap((group) => {
    const members = programs.filter((program) => group.members.includes(program.name));
    return members.length < 2 ? [] : [[`mean: ${group.name}`, ...pairs.map((pair) => mean(members, pair))]];
  });
  const subsets = groups.filter((group) => group.name !== "all");
  return blocks(
    "## Speed-ups",
    "The peer's time over eff-vm's: above 1, eff-vm is faster. A mean is geometric, over the programs that " +
      "both finished, whose number is in brackets.",
    table(["program", ...pairs.map(({ own, peer }) => `${own.name} v ${peer.name}`)], [...rows, ...means]),
    list(subsets.map((group) => `${group.name}: ${group.members.join(", ")}.`)),
  );
}

function notes({ programs, systems, skipped, results }) {
  const omissions = (system) =>
    programs
      .filter((program) => system.omits?.[program.name])
      .map((program) => `${system.name} cannot express ${program.name}: ${system.omits[program.name]}.`);
  const items = [
    ...results
      .filter((r) => r.status === "failed")
      .map((r) => `**${r.program} failed on ${r.system}**: ${r.reason}`),
    ...skipped.map(({ name, reason }) => `${name} was skipped: ${reason}.`),
    ...systems.filter((system) => system.note).map((system) => `${system.name}: ${system.note}`),
    ...systems.flatMap(omissions),
  ];
  return items.length === 0 ? "" : blocks("## Notes", list(items));
}
