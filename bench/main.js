import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { describeEnvironment } from "./harness/environment.js";
import { linkLibrary } from "./harness/link.js";
import { parseOptions, select, usage, UsageError } from "./harness/options.js";
import { loadRun, saveRun } from "./harness/runs.js";
import { suites } from "./suites/index.js";

async function main() {
  const { help, from, chart, options } = parseOptions(process.argv.slice(2), suites);
  if (help) return console.log(usage(suites));

  const saved = from === undefined ? undefined : loadRun(from);
  const [suite] = select("suite", suites, [(saved?.options ?? options).suite]);
  if (chart !== undefined && !suite.chart) throw new UsageError(`The ${suite.name} suite has no chart.`);

  const run = saved ?? (await measure(suite, options));
  console.log(`${suite.report(run)}\n\n${run.environment}`);
  if (chart !== undefined) writeChart(chart, suite.chart(run));

  // Running out of time is a finding; a crash or a wrong answer is a fault.
  if (run.results.some((result) => result.status === "failed")) process.exitCode = 1;
}

async function measure(suite, options) {
  linkLibrary();
  const run = {
    date: new Date(),
    environment: describeEnvironment(),
    options,
    ...(await suite.measure(options)),
  };
  saveRun(run);
  return run;
}

function writeChart(file, svg) {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, svg);
  } catch (error) {
    throw new UsageError(`Cannot write the chart: ${error.message}`);
  }
}

try {
  await main();
} catch (error) {
  if (!(error instanceof UsageError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
