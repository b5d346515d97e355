import { join } from "node:path";
import { answerChecks, blocks, figure, integer, list, medianOf, milliseconds, table } from "./markdown.js";
import { childArgs, measure } from "./measure.js";
import { select, UsageError } from "./options.js";
import { benchDir } from "./paths.js";
import { ratio } from "./statistics.js";

const DIVISORS = { large: 1, medium: 2, quick: 10, small: 1000 };

/**
 * A suite that measures eff-vm alone. Its cases are files in the folder `name`. Each section is one table: it gives
 * the `runs` that a case needs, and the `cells` that their results fill.
 */
export const sectionedSuite = ({ name, about, sections }) => ({
  name,
  about,
  measure: (options) => measureAll({ name, sections }, options),
  report: (run) => report(sections, run),
});

/** A case of `growthSection` whose cost should be in proportion to n, and whose answer is n. */
export const linear = (name, what, from) => ({
  name,
  what,
  from,
  to: 10 * from,
  ideal: 10,
  answer: (n) => n,
});

export const growthSection = (cases) => ({
  title: "Growth",
  about: "The same work at two sizes, each after an untimed run at the smaller, which warms the JIT.",
  cases,
  header: ["from", "to", "ms from", "ms to", "ratio", "ideal"],
  runs({ from, to, answer }, scale) {
    const warmUp = scale(from);
    return [from, to].map(scale).map((n) => ({ n, warmUp, expected: answer(n) }));
  },
  cells: ({ ideal }, [a, b]) => [
    ...[integer(a.n), integer(b.n), milliseconds(a), milliseconds(b)],
    ...[figure(ratio(b, a)), String(ideal)],
  ],
});

function measureAll({ name, sections }, options) {
  if (options.systems)
    throw new UsageError(`The ${name} suite measures eff-vm alone, so it takes no --systems.`);
  const chosen = select(
    "case",
    sections.flatMap((section) => section.cases),
    options.only,
  );
  const results = sections.flatMap((section) =>
    section.cases.filter((c) => chosen.includes(c)).flatMap((c) => measureCase(name, section, c, options)),
  );
  return { results };
}

function report(sections, { results, options }) {
  const tables = sections.map((section) => {
    const rows = section.cases.flatMap((c) => {
      const measured = results.filter((r) => r.name === c.name);
      return measured.length === 0 ? [] : [[c.name, c.what, ...section.cells(c, measured)]];
    });
    if (rows.length === 0) return "";
    const about = `${section.about} Figures are from ${medianOf(options)}.`;
    return blocks(`## ${section.title}`, about, table(["case", "what", ...section.header], rows, 2));
  });
  const failures = results
    .filter((r) => r.status === "failed")
    .map((r) => `**${r.name} failed**: ${r.reason}`);
  return blocks(...tables, answerChecks(results.map((r) => [r.name, [r]])), list(failures));
}

function measureCase(folder, section, c, options) {
  const runs = section.runs(c, (n) => Math.ceil(n / DIVISORS[options.size]));
  const jobs = runs.map(({ n, warmUp, expected, flags = [] }) => ({
    label: n === 0 ? c.name : `${c.name} at ${n}`,
    args: [...flags, ...childArgs(join(benchDir, folder, `${c.name}.js`), n, { warmUp })],
    expected,
  }));
  return measure(jobs, options).map((result, i) => ({ name: c.name, n: runs[i].n, ...result }));
}
