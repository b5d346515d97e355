import { join } from "node:path";
import { childArgs, measure } from "../harness/measure.js";
import { select } from "../harness/options.js";
import { benchDir } from "../harness/paths.js";
import { programs as allPrograms } from "../programs/index.js";
import { systems as allSystems } from "../systems.js";
import { report } from "./programs-report.js";

/** Every program on every system that can express it. */
export function programsSuite(options) {
  const programs = select("program", allPrograms, options.only);
  const systems = [];
  const skipped = [];
  for (const system of select("system", allSystems, options.systems)) {
    const reason = system.toolchain?.missing();
    if (reason) skipped.push({ name: system.name, reason });
    else systems.push(system);
  }

  const results = programs.flatMap((program) => {
    const [n] = program[options.size];
    const able = systems.filter((system) => !system.omits?.[program.name]);
    const jobs = able.map((system) => job(system, program, options.size));
    return measure(jobs, options).map((result, i) => ({
      program: program.name,
      system: able[i].name,
      n,
      ...result,
    }));
  });
  return { markdown: report({ programs, systems, skipped, results, options }), results };
}

function job(system, program, size) {
  const [n, expected] = program[size];
  const sourceDir = join(benchDir, "programs", system.folder);
  const options = system.replay && program.multiShot ? { replay: true } : undefined;
  const args = system.toolchain
    ? system.toolchain.args(sourceDir, program.name, n)
    : childArgs(join(sourceDir, `${program.name}.js`), n, { options });
  return {
    label: `${program.name} on ${system.name}`,
    args: [...(system.nodeFlags ?? []), ...args],
    expected,
  };
}
