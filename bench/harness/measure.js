import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { benchDir } from "./paths.js";
import { median } from "./statistics.js";

/** The arguments with which Node times a module's default export on n. */
export const childArgs = (file, n, settings = {}) => [
  join(import.meta.dirname, "child.js"),
  file,
  String(n),
  JSON.stringify(settings),
];

/**
 * Runs each job, `{ label, command, args, expected }`, in `repeat` processes, or in more until `seconds` have passed, and gives a result
 * for each. The jobs take turns, so that a drift in the machine's speed falls on all alike. One that goes wrong is not repeated.
 * A result's status is "ok" (with median `ms`, `rssKB` and perhaps `heapBytes`), or "timeout" or "failed" (with a
 * `reason`). It also has `expected`, and the `answer` if there was one.
 */
export function measure(jobs, { repeat, seconds, limit }) {
  const runs = jobs.map(() => []);
  const endsAt = performance.now() + 1000 * seconds;
  const goesWell = (ofJob) => ofJob.every((run) => run.status === "ok");
  for (let round = 0; runs.some(goesWell) && (round < repeat || performance.now() < endsAt); round++) {
    jobs.forEach((job, i) => {
      if (!goesWell(runs[i])) return;
      const run = runOnce(job, limit);
      console.error(`${job.label}: ${run.status === "ok" ? `${run.ms.toFixed(1)} ms` : run.reason}`);
      runs[i].push(run);
    });
  }
  return jobs.map(({ expected }, i) => ({ expected, ...summarise(runs[i]) }));
}

function runOnce({ command = process.execPath, args, expected }, limit) {
  const { error, status, signal, stdout, stderr } = spawnSync(command, args, {
    cwd: benchDir,
    encoding: "utf8",
    timeout: limit * 1000,
    killSignal: "SIGKILL",
  });
  if (error?.code === "ETIMEDOUT") return { status: "timeout", reason: `over ${limit} s` };
  if (error) return { status: "failed", reason: error.message };
  if (status !== 0) {
    const reason = stderr.match(/^(FATAL ERROR|\w*Error\b).*/m)?.[0] ?? `ended with ${signal ?? status}`;
    return { status: "failed", reason, stderr };
  }
  // Searched for, because the tracing flags of Node print to the same stream.
  const line = stdout.match(/^\{"answer".*/gm)?.at(-1);
  if (line === undefined) return { status: "failed", reason: "gave no answer" };
  const { answer, ms, rssKB, heapBytes } = JSON.parse(line);
  if (answer !== expected) return { status: "failed", answer, reason: `gave ${answer}, not ${expected}` };
  return { status: "ok", answer, ms, rssKB, heapBytes };
}

function summarise(runs) {
  const last = runs.at(-1);
  if (last.status !== "ok") return last;
  const samples = runs.map((run) => run.ms);
  const middle = (key) => (last[key] === undefined ? undefined : median(runs.map((run) => run[key])));
  return { ...last, ms: median(samples), rssKB: middle("rssKB"), heapBytes: middle("heapBytes"), samples };
}
