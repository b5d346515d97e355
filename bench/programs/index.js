// The programs of the effect-handlers-bench suite. Each size is [input, answer]. The small and large answers
// are the published ones; the quick ones are those on which plain JavaScript, Effekt and eff-vm agree.
// A `multiShot` program resumes a continuation more than once.
export const programs = [
  { name: "countdown", small: [5, 0], quick: [3_000_000, 0], large: [200_000_000, 0] },
  { name: "fibonacci_recursive", small: [5, 5], quick: [29, 514_229], large: [42, 267_914_296] },
  { name: "product_early", small: [5, 0], quick: [2_000, 0], large: [100_000, 0] },
  {
    name: "iterator",
    small: [5, 15],
    quick: [3_000_000, 4_500_001_500_000],
    large: [40_000_000, 800_000_020_000_000],
  },
  { name: "nqueens", small: [5, 10], quick: [10, 724], large: [12, 14_200], multiShot: true },
  { name: "generator", small: [5, 57], quick: [19, 1_048_555], large: [25, 67_108_837] },
  { name: "tree_explore", small: [5, 946], quick: [12, 1_002], large: [16, 1_005], multiShot: true },
  {
    name: "triples",
    small: [10, 779_312],
    quick: [80, 698_125_116],
    large: [300, 460_212_934],
    multiShot: true,
  },
  { name: "parsing_dollars", small: [10, 55], quick: [2_500, 3_126_250], large: [20_000, 200_010_000] },
  { name: "resume_nontail", small: [5, 37], quick: [300, 725], large: [10_000, 860] },
  { name: "handler_sieve", small: [10, 17], quick: [15_000, 12_295_969], large: [60_000, 171_848_738] },
];

/** The sets of programs that get a geometric mean. */
export const groups = [
  { name: "all", members: programs.map((program) => program.name) },
  { name: "continuations", members: ["nqueens", "tree_explore", "triples", "resume_nontail"] },
];
