import { join } from "node:path";
import { chart } from "./comparison-chart.js";
import { report } from "./comparison-report.js";
import { childArgs, measure } from "./measure.js";
import { select, UsageError } from "./options.js";
import { benchDir } from "./paths.js";

/**
 * Makes a suite that runs every program on every system that can express it. The definition has:
 * - `name`, `about`: the suite's. The sources are NAME/FOLDER/PROGRAM.js;
 * - `programs`: rows of a `name`, `[input, answer]` for each size, and `multiShot` if it resumes many times;
 * - `systems`: rows as in programs/systems.js;
 * - `speedUps`: tables, each a list of `[own, peer]` system names;
 * - `groups` (optional): `{ name, members }`, the sets of programs that get a geometric mean;
 * - `memory` (optional): whether to report peak memory too;
 * - `chart` (optional): `{ title, own, peers, groups }`, all by name, with one or two peers.
 */
export const comparisonSuite = (definition) => ({
  name: definition.name,
  about: definition.about,
  measure: (options) => measureAll(definition, options),
  report: (run) => report(view(definition, run)),
  chart: definition.chart && ((run) => chart(view(definition, run))),
});

function measureAll(definition, options) {
  const programs = select("program", definition.programs, options.only);
  const systems = [];
  const skipped = [];
  for (const system of select("system", definition.systems, options.systems)) {
    const reason = system.toolchain?.missing();
    if (reason) skipped.push({ name: system.name, reason });
    else systems.push(system);
  }
  const unsized = programs.find((program) => !program[options.size]);
  if (unsized) throw new UsageError(`${unsized.name} has no ${options.size} input.`);

  const results = programs.flatMap((program) => {
    const [n, expected] = program[options.size];
    const able = systems.filter((system) => !system.omits?.[program.name]);
    const jobs = able.map((system) => ({
      label: `${program.name} on ${system.name}`,
      command: system.toolchain?.command,
      args: argumentsOf(join(benchDir, definition.name, system.folder), system, program, n),
      expected,
    }));
    return measure(jobs, options).map((result, i) => ({
      program: program.name,
      system: able[i].name,
      n,
      ...result,
    }));
  });
  return { results, skipped };
}

function argumentsOf(sourceDir, system, program, n) {
  const options = system.replay && program.multiShot ? { replay: true } : undefined;
  const args = system.toolchain
    ? system.toolchain.args(sourceDir, program.name, n)
    : childArgs(join(sourceDir, `${program.name}.js`), n, { options, compiled: system.compiled });
  return [...(system.nodeFlags ?? []), ...args];
}

/** The run, with the part of the definition that it measured. Inputs and answers come from the run alone. */
function view(definition, run) {
  const measured = (key) => (row) => run.results.some((result) => result[key] === row.name);
  return {
    ...definition,
    ...run,
    programs: definition.programs.filter(measured("program")),
    systems: definition.systems.filter(measured("system")),
    groups: definition.groups ?? [],
    find: (program, system) => run.results.find((r) => r.program === program && r.system === system),
  };
}
