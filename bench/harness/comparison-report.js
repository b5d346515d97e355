import { answerChecks, blocks, figure, list, medianOf, megabytes, milliseconds, table } from "./markdown.js";
import { meanSpeedUp, membersIn, speedUp } from "./speed-ups.js";

export function report(run) {
  const checks = run.programs.map(({ name }) => [name, run.results.filter((r) => r.program === name)]);
  return blocks(
    "## Times",
    `Milliseconds on the ${run.options.size} inputs, ${medianOf(run.options)}, without start-up and imports.`,
    bySystem(run, milliseconds),
    run.memory &&
      blocks("## Peak memory", "Megabytes resident, for the whole process.", bySystem(run, megabytes)),
    speedUps(run),
    answerChecks(checks),
    notes(run),
  );
}

function bySystem({ programs, systems, find }, cell) {
  const rows = programs.map(({ name }) => [
    name,
    ...systems
      .map((system) => find(name, system.name))
      .map((result) => (result ? cell(result) : figure(null))),
  ]);
  return table(["program", ...systems.map((system) => system.name)], rows);
}

function speedUps(run) {
  const ran = (name) => run.systems.some((system) => system.name === name);
  const tables = run.speedUps
    .map((pairs) => pairs.filter((pair) => pair.every(ran)))
    .filter((pairs) => pairs.length > 0);
  if (tables.length === 0) return "";
  const groups = run.groups.filter((group) => membersIn(run, group).length > 1);
  return blocks(
    "## Speed-ups",
    "The peer's time over eff-vm's: above 1, eff-vm is faster. A mean is geometric, over the programs that " +
      "both finished, whose number is in brackets.",
    ...tables.map((pairs) => speedUpTable(run, groups, pairs)),
    list(groups.map((group) => `${group.name}: ${membersIn(run, group).join(", ")}.`)),
  );
}

function speedUpTable(run, groups, pairs) {
  const rows = run.programs.map(({ name }) => [
    name,
    ...pairs.map((pair) => figure(speedUp(run, name, pair))),
  ]);
  const means = groups.map((group) => [
    `mean: ${group.name}`,
    ...pairs
      .map((pair) => meanSpeedUp(run, group.members, pair))
      .map(({ mean, count }) => (count === 0 ? figure(null) : `${figure(mean)} (${count})`)),
  ]);
  return table(["program", ...pairs.map((pair) => pair.join(" v "))], [...rows, ...means]);
}

function notes({ programs, systems, skipped, results }) {
  const omissions = ({ name: system, omits = {} }) => {
    const omitted = programs.map(({ name }) => name).filter((name) => omits[name]);
    return [...new Set(omitted.map((name) => omits[name]))].map(
      (reason) =>
        `${system} omits ${omitted.filter((name) => omits[name] === reason).join(", ")}: ${reason}.`,
    );
  };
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
