import { mkdirSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { describeEnvironment } from "./harness/environment.js";
import { linkLibrary } from "./harness/link.js";
import { parseOptions, usage, UsageError } from "./harness/options.js";
import { buildDir } from "./harness/paths.js";
import { programsSuite } from "./suites/programs.js";
import { scalingSuite } from "./suites/scaling.js";

/** A suite takes the options and gives `{ markdown, results }`. */
const suites = { programs: programsSuite, scaling: scalingSuite };

function main() {
  const options = parseOptions(process.argv.slice(2), Object.keys(suites));
  if (options.help) return console.log(usage(Object.keys(suites)));

  linkLibrary();
  const { markdown, results } = suites[options.suite](options);
  const environment = describeEnvironment();
  console.log(`${markdown}\n\n${environment}`);

  const file = join(buildDir, `${options.suite}-${options.size}.json`);
  mkdirSync(buildDir, { recursive: true });
  writeFileSync(file, JSON.stringify({ date: new Date(), environment, options, results }, null, 2));
  console.error(`\nRaw results: ${relative(".", file)}`);

  // Running out of time is a finding; a crash or a wrong answer is a fault.
  if (results.some((result) => result.status === "failed")) process.exitCode = 1;
}

try {
  main();
} catch (error) {
  if (!(error instanceof UsageError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
