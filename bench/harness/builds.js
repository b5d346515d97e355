// Measures the same programs on this build of the package and on another.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { programs } from "../programs/index.js";
import { systems } from "../programs/systems.js";
import { programs as fiberPrograms } from "../suites/fibers.js";
import { childArgs, measure } from "./measure.js";
import { benchDir } from "./paths.js";

const STYLES = systems.filter(({ name }) => ["compiled", "generator", "flatmap"].includes(name));

/** Each program in each style in which it is written for eff-vm. */
export const cases = STYLES.flatMap((style) =>
  [
    ...programs.filter(({ name }) => !style.omits?.[name]).map((program) => ["programs", program]),
    ...(style.folder === "generator" ? fiberPrograms.map((program) => ["fibers", program]) : []),
  ].map(([suite, program]) => ({ name: `${style.name}/${program.name}`, suite, style, program })),
);

/** Puts the programs inside the package at `root`, where "eff-vm" means that package. */
export function addPrograms(root) {
  for (const suite of ["programs", "fibers"])
    cpSync(join(benchDir, suite), join(root, "bench", suite), { recursive: true });
  return root;
}

/** Gives a result for this build, and then one for the package at `root`, which `other` names. */
export function measureBeside(other, root, { name, suite, style, program }, options) {
  const [n, expected] = program[options.size];
  const settings = {
    options: style.replay && program.multiShot ? { replay: true } : undefined,
    compiled: style.compiled,
  };
  const builds = [
    ["this build", join(benchDir, "..")],
    [other, root],
  ];
  const jobs = builds.map(([system, folder]) => ({
    label: `${name} on ${system}`,
    args: [
      ...(style.compiled ? ["--import", pathToFileURL(join(folder, "dist/register.js")).href] : []),
      ...childArgs(join(folder, "bench", suite, style.folder, `${program.name}.js`), n, settings),
    ],
    expected,
  }));
  return measure(jobs, options).map((result, i) => ({ program: name, system: builds[i][0], n, ...result }));
}

/** The results of a run, as `measureBeside` gave them. */
export const pairsIn = ({ results }) =>
  results.flatMap((own, index) => (index % 2 === 0 ? [[own, results[index + 1]]] : []));
