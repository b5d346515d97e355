import { figure, integer, milliseconds } from "../harness/markdown.js";
import { sectionedSuite } from "../harness/sections.js";

export const soakSuite = sectionedSuite({
  name: "soak",
  about: "whether the heap of a server stays flat",
  sections: [
    {
      title: "Memory",
      about: "The growth of the heap from a tenth of the way to the end, after forced collections.",
      cases: [{ name: "requests", what: "requests to the example's streaming server", n: 100_000 }],
      header: ["requests", "ms", "heap bytes each"],
      runs: ({ n }, scale) => [{ n: scale(n), expected: scale(n), flags: ["--expose-gc"] }],
      cells: (_, [result]) => [
        integer(result.n),
        milliseconds(result),
        figure(result.status === "ok" ? result.heapBytes / (0.9 * result.n) : null),
      ],
    },
  ],
});
