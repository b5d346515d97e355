import { join } from "node:path";
import {
  answerChecks,
  blocks,
  figure,
  integer,
  list,
  medianOf,
  megabytes,
  milliseconds,
  table,
} from "../harness/markdown.js";
import { childArgs, measure } from "../harness/measure.js";
import { select, UsageError } from "../harness/options.js";
import { benchDir } from "../harness/paths.js";
import { ratio } from "../harness/statistics.js";
import { boundedHeap, growth, HEAP_MB, runaway } from "../scaling/index.js";

const DIVISORS = { large: 1, medium: 2, quick: 10, small: 1000 };

// A section gives the runs that a case needs, and the cells that their results fill.
const sections = [
  {
    title: "Growth",
    about: "The same work at two sizes, each after an untimed run at the smaller, which warms the JIT.",
    cases: growth,
    header: ["from", "to", "ms from", "ms to", "ratio", "ideal"],
    runs({ from, to, answer }, scale) {
      const warmUp = scale(from);
      return [from, to].map(scale).map((n) => ({ n, warmUp, expected: answer(n) }));
    },
    cells: ({ ideal }, [a, b]) => [
      ...[integer(a.n), integer(b.n), milliseconds(a), milliseconds(b)],
      ...[figure(ratio(b, a)), String(ideal)],
    ],
  },
  {
    title: "Tail resumptions",
    about: `With the heap limited to ${HEAP_MB} MB, where a leak of a few words for each resumption is fatal.`,
    cases: boundedHeap,
    header: ["resumptions", "ms", "peak RSS, MB"],
    runs: ({ n }, scale) => [{ n: scale(n), expected: scale(n), flags: [`--max-old-space-size=${HEAP_MB}`] }],
    cells: (_, [result]) => [integer(result.n), milliseconds(result), megabytes(result)],
  },
  {
    title: "Runaway recursion",
    about: "Until `DepthLimitError` reaches the caller of `run`, at the default limit.",
    cases: runaway,
    header: ["ms", "peak RSS, MB"],
    runs: () => [{ n: 0, expected: "DepthLimitError" }],
    cells: (_, [result]) => [milliseconds(result), megabytes(result)],
  },
];

export const scalingSuite = {
  name: "scaling",
  about: "how eff-vm's costs grow, and what its limits cost",
  measure: measureAll,
  report,
};

function measureAll(options) {
  if (options.systems)
    throw new UsageError("The scaling suite measures eff-vm alone, so it takes no --systems.");
  const chosen = select(
    "case",
    sections.flatMap((section) => section.cases),
    options.only,
  );
  const results = sections.flatMap((section) =>
    section.cases.filter((c) => chosen.includes(c)).flatMap((c) => measureCase(section, c, options)),
  );
  return { results };
}

function report({ results, options }) {
  const tables = sections.map((section) => {
    const rows = section.cases.flatMap((c) => {
      const measured = results.filter((r) => r.name === c.name);
      return measured.length === 0 ? [] : [[c.name, c.what, ...section.cells(c, measured)]];
    });
    if (rows.length === 0) return "";
    const about = `${section.about} Figures are from ${medianOf(options.repeat)}.`;
    return blocks(`## ${section.title}`, about, table(["case", "what", ...section.header], rows, 2));
  });
  const failures = results
    .filter((r) => r.status === "failed")
    .map((r) => `**${r.name} failed**: ${r.reason}`);
  return blocks(...tables, answerChecks(results.map((r) => [r.name, [r]])), list(failures));
}

function measureCase(section, c, options) {
  const runs = section.runs(c, (n) => Math.ceil(n / DIVISORS[options.size]));
  const jobs = runs.map(({ n, warmUp, expected, flags = [] }) => ({
    label: n === 0 ? c.name : `${c.name} at ${n}`,
    args: [...flags, ...childArgs(join(benchDir, "scaling", `${c.name}.js`), n, { warmUp })],
    expected,
  }));
  return measure(jobs, options).map((result, i) => ({ name: c.name, n: runs[i].n, ...result }));
}
