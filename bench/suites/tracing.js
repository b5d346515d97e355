import { comparisonSuite } from "../harness/comparison.js";
import { programs } from "../programs/index.js";

const MEASURED = ["countdown", "fibonacci_recursive", "nqueens", "generator", "interpreter"];

const compiled = (name, note, preload) => ({
  name,
  note,
  folder: "../programs/generator",
  compiled: true,
  nodeFlags: [
    "--import",
    "eff-vm/register",
    ...(preload ? ["--import", new URL(preload, import.meta.url).href] : []),
  ],
});

export const tracingSuite = comparisonSuite({
  name: "tracing",
  about: "compiled programs with no tracer, with it off, and with error chains",
  programs: programs.filter(({ name }) => MEASURED.includes(name)),
  groups: [{ name: "all", members: MEASURED }],
  systems: [
    compiled("absent", "`eff-vm/trace` is not imported."),
    compiled("off", "It is imported, and off.", "../tracing/loaded.js"),
    compiled("chains", "`showErrorChains()` is on, so the machine is stepped.", "../tracing/chains.js"),
  ],
  speedUps: [
    [
      ["off", "absent"],
      ["chains", "absent"],
    ],
  ],
});
