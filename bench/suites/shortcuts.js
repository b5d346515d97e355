import { addPrograms, cases, measureBeside, pairsIn } from "../harness/builds.js";
import { blocks, figure, medianOf, milliseconds, table } from "../harness/markdown.js";
import { select } from "../harness/options.js";
import { ratio } from "../harness/statistics.js";

/** For each switch in src/machine/shortcuts/switches.ts, the programs that gain most by it. */
const GAINERS = {};

export const shortcutsSuite = {
  name: "shortcuts",
  about: "each shortcut switched off in turn; --systems takes their names, and --only other programs",
  async measure(options) {
    const { buildWithout, shortcuts } = await import("../../scripts/variants.js");
    const switches = shortcuts().map((name) => ({ name }));
    const results = [];
    for (const { name } of select("shortcut", switches, options.systems)) {
      const root = addPrograms(await buildWithout(name));
      for (const each of select("case", cases, options.only ?? GAINERS[name]))
        results.push(...measureBeside(name, root, each, options));
    }
    return { results };
  },
  report: (run) =>
    blocks(
      `Milliseconds on the ${run.options.size} inputs, ${medianOf(run.options)}. The gain is the time without the shortcut over the time with it.`,
      table(
        ["shortcut", "program", "with", "without", "gain"],
        pairsIn(run).map(([on, off]) => [
          off.system,
          on.program,
          milliseconds(on),
          milliseconds(off),
          figure(ratio(off, on)),
        ]),
        2,
      ),
    ),
};
