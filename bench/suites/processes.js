import { figure, integer, milliseconds } from "../harness/markdown.js";
import { growthSection, sectionedSuite } from "../harness/sections.js";
import { growth, memory } from "../processes/index.js";

const sections = [
  {
    title: "Memory",
    about: "The growth of the heap between two forced collections, which are not timed.",
    cases: memory,
    header: ["processes", "ms", "heap bytes each"],
    runs: ({ n }, scale) => [{ n: scale(n), expected: scale(n), flags: ["--expose-gc"] }],
    cells: (_, [result]) => [
      integer(result.n),
      milliseconds(result),
      figure(result.status === "ok" ? result.heapBytes / result.n : null),
    ],
  },
  growthSection(growth),
];

export const processesSuite = sectionedSuite({
  name: "processes",
  about: "the memory of processes, and how the costs of messages, calls and crashes grow",
  sections,
});
