// Measures the same programs on two builds of the package.
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { programs } from "../programs/index.js";
import { systems } from "../programs/systems.js";
import { programs as everydayPrograms } from "../everyday/index.js";
import { programs as fiberPrograms } from "../suites/fibers.js";
import { figure, milliseconds } from "./markdown.js";
import { childArgs } from "./measure.js";
import { benchDir } from "./paths.js";
import { measureSideBySide } from "./side-by-side.js";

const STYLES = systems.filter(({ name }) => ["compiled", "generator", "flatmap"].includes(name));

/** Each program in each style in which it is written for eff-vm. */
export const cases = STYLES.flatMap((style) =>
  [
    ...programs.filter(({ name }) => !style.omits?.[name]).map((program) => ["programs", program]),
    ...(style.folder === "generator" ? fiberPrograms.map((program) => ["fibers", program]) : []),
  ].map(([suite, program]) => ({ name: `${style.name}/${program.name}`, suite, style, program })),
);

/** Some shortcuts serve only the library's own functions, which these call. */
export const everydayCases = everydayPrograms.map((program) => ({
  name: `compiled/${program.name}`,
  suite: "everyday",
  style: STYLES.find(({ name }) => name === "compiled"),
  program,
}));

/**
 * Copies the programs into the package at `root`, where "eff-vm" means that package, and gives their folder. Those of the
 * style "compiled" are compiled now, by its own compiler.
 */
export function addPrograms(root = join(benchDir, "..")) {
  const folder = join(root, "build/programs");
  const { compile } = createRequire(import.meta.url)(join(root, "dist/compiler.cjs"));
  rmSync(folder, { recursive: true, force: true });
  for (const suite of ["programs", "fibers", "everyday"]) {
    cpSync(join(benchDir, suite), join(folder, suite), { recursive: true });
    const compiled = join(folder, suite, "compiled");
    cpSync(join(benchDir, suite, "generator"), compiled, { recursive: true });
    for (const name of readdirSync(compiled, { recursive: true }).filter((each) => each.endsWith(".js"))) {
      const filename = join(compiled, name);
      writeFileSync(filename, compile(readFileSync(filename, "utf8"), { filename }).code);
    }
  }
  return folder;
}

/** `own` and `other` are what `addPrograms` gave. The result's `ratio` is the time of the other build over that of our own. */
export async function compareOn(own, other, { name, suite, style, program }, options) {
  const [n, expected] = program[options.size];
  const settings = { options: style.replay && program.multiShot ? { replay: true } : undefined };
  const argsIn = (folder) => childArgs(join(folder, suite, style.name, `${program.name}.js`), n, settings);
  const result = await measureSideBySide(argsIn(own), argsIn(other), expected, options);
  console.error(`${name}: ${result.reason ?? result.ratios.map((ratio) => ratio.toFixed(2)).join(" ")}`);
  return { program: name, n, expected, ...result };
}

/** The program, our time, the other's time and the ratio. */
export const rowOf = (result) => [
  result.program,
  milliseconds(result),
  figure(result.otherMs ?? null),
  figure(result.ratio ?? null),
];
