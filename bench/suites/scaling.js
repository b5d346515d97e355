import { integer, megabytes, milliseconds } from "../harness/markdown.js";
import { growthSection, sectionedSuite } from "../harness/sections.js";
import { boundedHeap, growth, HEAP_MB, runaway } from "../scaling/index.js";

const sections = [
  growthSection(growth),
  {
    title: "Loops in tail position",
    about: `With the heap limited to ${HEAP_MB} MB, where a leak of a few words for each turn is fatal.`,
    cases: boundedHeap,
    header: ["turns", "ms", "peak RSS, MB"],
    runs: ({ n }, scale) => [{ n: scale(n), expected: scale(n), flags: [`--max-old-space-size=${HEAP_MB}`] }],
    cells: (_, [result]) => [integer(result.n), milliseconds(result), megabytes(result)],
  },
  {
    title: "Runaway recursion",
    about: "Until `DepthLimitError` reaches the caller of `run`, at the default limit.",
    cases: runaway,
    header: ["ms", "peak RSS, MB"],
    runs: ({ flags }) => [{ n: 0, expected: "DepthLimitError", flags }],
    cells: (_, [result]) => [milliseconds(result), megabytes(result)],
  },
];

export const scalingSuite = sectionedSuite({
  name: "scaling",
  about: "how eff-vm's costs grow, and what its limits cost",
  sections,
});
