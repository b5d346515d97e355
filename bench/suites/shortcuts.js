import { addPrograms, cases, compareOn, everydayCases, rowOf } from "../harness/builds.js";
import { blocks, table } from "../harness/markdown.js";
import { select } from "../harness/options.js";
import { sideBySide } from "../harness/side-by-side.js";

/** For each switch in src/machine/shortcuts/switches.ts, a program that gains by it. */
const GAINERS = {
  CHAINED_BINDS: ["flatmap/countdown"],
  YIELDING_IN_PLACE: ["generator/iterator"],
  SENDS_BY_ARITY: ["flatmap/countdown"],
  CLAUSE_KINDS: ["flatmap/countdown"],
  REUSED_MARKS: ["compiled/gen_clause"],
  FORWARDING: ["compiled/handler_sieve"],
  DIRECT_CALLS: ["compiled/eight_effects"],
  LATE_ROUTES: ["compiled/parser_instances"],
  DIRECT_CLAUSES: ["compiled/eight_effects"],
  LOOPS_IN_PLACE: ["compiled/nqueens"],
  RETURNING_IN_PLACE: ["compiled/nqueens"],
  FREE_ABORTS: ["compiled/product_early"],
  PASSING_SLICES: ["compiled/triples"],
  HANDING_OUT: ["compiled/generator"],
  RESUMING_ONCE: ["compiled/resume_nontail"],
  PAUSING_IN_PLACE: ["compiled/counting_iterator"],
};

export const shortcutsSuite = {
  name: "shortcuts",
  about: "each shortcut switched off in turn; --systems takes their names, and --only other programs",
  async measure(options) {
    const { buildWithout, shortcuts } = await import("../../scripts/variants.js");
    const switches = shortcuts().map((name) => ({ name }));
    const own = addPrograms();
    const results = [];
    for (const { name } of select("shortcut", switches, options.systems)) {
      const without = addPrograms(await buildWithout(name));
      for (const each of select("case", [...cases, ...everydayCases], options.only ?? GAINERS[name]))
        results.push({ shortcut: name, ...(await compareOn(own, without, each, options)) });
    }
    return { results };
  },
  report: ({ results, options }) =>
    blocks(
      `${sideBySide(options)} The gain is the time without the shortcut over the time with it.`,
      table(
        ["shortcut", "program", "with", "without", "gain"],
        results.map((result) => [result.shortcut, ...rowOf(result)]),
        2,
      ),
    ),
};
