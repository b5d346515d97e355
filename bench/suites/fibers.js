import { comparisonSuite } from "../harness/comparison.js";

const sized = (answer, inputs) =>
  Object.fromEntries(Object.entries(inputs).map(([size, n]) => [size, [n, answer(n)]]));

// Effect takes about a second on the large inputs, so the medium ones are the same.
export const programs = [
  {
    name: "fork_join",
    ...sized((n) => (n * (n - 1)) / 2, { small: 10, quick: 100_000, medium: 300_000, large: 300_000 }),
  },
  {
    name: "ping_pong",
    ...sized((n) => 2 * n, { small: 10, quick: 30_000, medium: 100_000, large: 100_000 }),
  },
  {
    name: "timeouts",
    ...sized((n) => n - n / 10, { small: 10_000, quick: 30_000, medium: 100_000, large: 100_000 }),
  },
];

export const fibersSuite = comparisonSuite({
  name: "fibers",
  about: "forks, queues and timeouts, beside Effect",
  programs,
  systems: [
    {
      name: "compiled",
      folder: "generator",
      nodeFlags: ["--import", "eff-vm/register"],
      compiled: true,
      note: "The sources of generator, under `--import eff-vm/register`. Its peak memory includes the compiler.",
    },
    {
      name: "generator",
      folder: "generator",
      note: "Native generators under `runConcurrent`, so that peak memory does not include the compiler.",
    },
    {
      name: "effect",
      folder: "effect",
      note: "`Effect.fnUntraced` under `Effect.runPromise`, with the default scheduler.",
    },
  ],
  speedUps: [
    [
      ["compiled", "effect"],
      ["generator", "effect"],
    ],
  ],
  memory: true,
});
