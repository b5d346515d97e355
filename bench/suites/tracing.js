import { comparisonSuite } from "../harness/comparison.js";
import { programs } from "../programs/index.js";

const compiled = (name, note, preload) => ({
  name,
  note,
  folder: "../programs/generator",
  compiled: true,
  nodeFlags: [
    ...(preload ? ["--import", new URL(preload, import.meta.url).href] : []),
    "--import",
    "eff-vm/register",
  ],
});

export const tracingSuite = comparisonSuite({
  name: "tracing",
  about: "compiled programs with no tracer, with it off, and with warnings",
  programs,
  groups: [{ name: "all", members: programs.map(({ name }) => name) }],
  systems: [
    compiled("absent", "`eff-vm/trace` is not imported."),
    compiled("off", "It is imported, and off.", "../tracing/loaded.js"),
    compiled("warnings", "Warnings are on, as under `eff-vm run`.", "../tracing/warnings.js"),
  ],
  speedUps: [
    [
      ["off", "absent"],
      ["warnings", "absent"],
    ],
  ],
});
