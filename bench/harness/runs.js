// A run is `{ date, environment, options, results }`, and whatever else its suite's `measure` gave.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { UsageError } from "./options.js";
import { buildDir } from "./paths.js";

export function saveRun(run) {
  const file = join(buildDir, `${run.options.suite}-${run.options.size}.json`);
  mkdirSync(buildDir, { recursive: true });
  writeFileSync(file, JSON.stringify(run, null, 2));
  console.error(`\nRaw results: ${relative(".", file)}\n`);
}

export function loadRun(file) {
  let run;
  try {
    run = JSON.parse(readFileSync(file, "utf8"));
  } catch (error) {
    throw new UsageError(`Cannot read ${file}: ${error.message}`);
  }
  if (
    !run?.options?.suite ||
    !Array.isArray(run.results) ||
    !run.results.every((r) => r?.expected !== undefined)
  )
    throw new UsageError(`${file} does not hold the raw results of a benchmark.`);
  return run;
}
