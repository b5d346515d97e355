// Each size is [input, answer]. The small and large answers of the standard programs are the published ones; the
// rest are those of plain JavaScript. A `multiShot` program resumes a continuation more than once.

/** The programs of the effect-handlers-bench suite. */
const standard = [
  {
    name: "countdown",
    small: [5, 0],
    quick: [3_000_000, 0],
    medium: [9_000_000, 0],
    large: [200_000_000, 0],
  },
  {
    name: "fibonacci_recursive",
    small: [5, 5],
    quick: [29, 514_229],
    medium: [33, 3_524_578],
    large: [42, 267_914_296],
  },
  { name: "product_early", small: [5, 0], quick: [2_000, 0], medium: [8_000, 0], large: [100_000, 0] },
  {
    name: "iterator",
    small: [5, 15],
    quick: [3_000_000, 4_500_001_500_000],
    medium: [17_000_000, 144_500_008_500_000],
    large: [40_000_000, 800_000_020_000_000],
  },
  {
    name: "nqueens",
    small: [5, 10],
    quick: [10, 724],
    medium: [11, 2_680],
    large: [12, 14_200],
    multiShot: true,
  },
  {
    name: "generator",
    small: [5, 57],
    quick: [19, 1_048_555],
    medium: [22, 8_388_584],
    large: [25, 67_108_837],
  },
  {
    name: "tree_explore",
    small: [5, 946],
    quick: [12, 1_002],
    medium: [14, 1_006],
    large: [16, 1_005],
    multiShot: true,
  },
  {
    name: "triples",
    small: [10, 779_312],
    quick: [80, 698_125_116],
    medium: [100, 380_148_825],
    large: [300, 460_212_934],
    multiShot: true,
  },
  {
    name: "parsing_dollars",
    small: [10, 55],
    quick: [2_500, 3_126_250],
    medium: [5_800, 16_822_900],
    large: [20_000, 200_010_000],
  },
  { name: "resume_nontail", small: [5, 37], quick: [300, 725], medium: [700, 235], large: [10_000, 860] },
  {
    name: "handler_sieve",
    small: [10, 17],
    quick: [15_000, 12_295_969],
    medium: [25_000, 32_405_717],
    large: [60_000, 171_848_738],
  },
];

/** Less artificial programs. The code that each one handles is in the folder of its name. */
const applications = [
  {
    name: "interpreter",
    small: [10, 494],
    quick: [8_000, 425_724],
    medium: [50_000, 2_661_391],
    large: [100_000, 5_322_757],
  },
  {
    name: "parser",
    small: [8, 27_819],
    quick: [800, 2_781_900],
    medium: [4_400, 15_300_450],
    large: [9_000, 31_296_375],
    multiShot: true,
  },
  {
    name: "eight_effects",
    small: [10, 1_872],
    quick: [400_000, 48_200_476],
    medium: [2_200_000, 265_100_003],
    large: [4_400_000, 530_200_823],
  },
  {
    name: "colouring",
    small: [5, 752],
    quick: [11, 154_472],
    medium: [13, 900_464],
    large: [14, 2_173_952],
    multiShot: true,
  },
  {
    name: "type_checker",
    small: [8, 6],
    quick: [20_000, 15_000],
    medium: [120_000, 90_000],
    large: [240_000, 180_000],
  },
];

export const programs = [...standard, ...applications];

/** The sets of programs that get a geometric mean. */
export const groups = [
  { name: "standard", members: standard.map((program) => program.name) },
  { name: "continuations", members: ["nqueens", "tree_explore", "triples", "resume_nontail"] },
  { name: "applications", members: applications.map((program) => program.name) },
];
