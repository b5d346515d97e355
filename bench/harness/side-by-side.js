// Tells apart two programs whose speeds differ by a few per cent, on a machine whose own speed drifts by far more. The two
// run at the same time on one core, so that each drift falls on both, and the processor time of each is taken.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { UsageError } from "./options.js";
import { median } from "./statistics.js";

export const sideBySide = ({ size, repeat }) =>
  `Milliseconds of processor time on the ${size} inputs, with the two builds side by side on one core. Each figure is the median of ${repeat} pairs.`;

/** `own` and `other` are arguments for Node. Gives the medians `ms`, `otherMs` and `ratio`, or a `reason` for having none. */
export async function measureSideBySide(own, other, expected, { repeat, limit }) {
  const pairs = [];
  try {
    for (let round = 0; round < repeat; round++)
      pairs.push(await Promise.all([own, other].map((args) => processorTime(args, expected, limit))));
  } catch (error) {
    if (error.code === "ENOENT")
      throw new UsageError("This suite needs the command taskset, from util-linux.");
    return {
      status: error.killed ? "timeout" : "failed",
      reason: error.killed ? `over ${limit} s` : error.message,
    };
  }
  const ratios = pairs.map(([ms, otherMs]) => otherMs / ms);
  const [ms, otherMs] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
  return { status: "ok", ms, otherMs, ratio: median(ratios), ratios };
}

async function processorTime(args, expected, limit) {
  const command = ["--cpu-list", process.env.BENCH_CORE ?? "0", process.execPath, ...args];
  const { stdout } = await promisify(execFile)("taskset", command, { timeout: limit * 1000 });
  const { answer, cpuMs } = JSON.parse(stdout);
  if (answer !== expected) throw new Error(`gave ${answer}, not ${expected}`);
  return cpuMs;
}
