import { join } from "node:path";
import { answerChecks, blocks, figure, list, medianOf, milliseconds, table } from "../harness/markdown.js";
import { measure } from "../harness/measure.js";
import { select } from "../harness/options.js";
import { benchDir, buildDir } from "../harness/paths.js";
import { ratio } from "../harness/statistics.js";
import { writeProject } from "../startup/project.js";

const MODULES = { large: 300, medium: 100, quick: 30, small: 10 };

const SYSTEMS = [
  {
    name: "eff-vm",
    loader: ["--import", "eff-vm/register"],
    command: ["node_modules/eff-vm/dist/cli.js", "run"],
  },
  { name: "tsx", loader: ["--import", "tsx"], command: ["node_modules/tsx/dist/cli.mjs"] },
];

const CASES = [
  { name: "module", what: "ES modules, by `--import`", type: "module", way: "loader" },
  { name: "commonjs", what: "CommonJS, by `--import`", type: "commonjs", way: "loader" },
  { name: "command", what: "ES modules, by the command", type: "module", way: "command" },
].flatMap((each) => ["cold", "second"].map((start) => ({ ...each, name: `${each.name}_${start}`, start })));

export const startupSuite = {
  name: "startup",
  about: "cold and second starts of a TypeScript project, beside tsx",
  measure: (options) => ({
    results: select("case", CASES, options.only).flatMap((each) => measureCase(each, options)),
  }),
  report,
};

function measureCase({ name, type, way, start }, options) {
  const n = MODULES[options.size];
  const folder = join(buildDir, "startup", `${type}-${way}-${n}`);
  const project = join(folder, "project");
  const expected = writeProject(project, n, type);
  const systems = select("system", SYSTEMS, options.systems);
  const jobs = systems.map((system) => ({
    label: `${name} on ${system.name}`,
    args: [
      ...[join(benchDir, "startup/start.js"), project, join(folder, system.name), start],
      ...[...system[way], "src/main.ts"],
    ],
    expected,
  }));
  if (start === "second") {
    const firsts = jobs.map((job) => ({ ...job, label: `${job.label}, filling the cache` }));
    measure(firsts, { ...options, repeat: 1, seconds: 0 });
  }
  return measure(jobs, options).map((result, i) => ({ name, system: systems[i].name, n, ...result }));
}

function report({ results, options }) {
  const measured = CASES.map((each) => [each, results.filter(({ name }) => name === each.name)]).filter(
    ([, ofCase]) => ofCase.length > 0,
  );
  const rows = measured.map(([{ name, what }, ofCase]) => {
    const [own, peer] = SYSTEMS.map((system) => ofCase.find((result) => result.system === system.name));
    const times = [own, peer].map((result) => (result ? milliseconds(result) : figure(null)));
    return [name, what, ...times, figure(ratio(own, peer))];
  });
  const failures = results.filter(({ status }) => status === "failed");
  return blocks(
    "## Start-up",
    `Milliseconds for a whole process that loads ${MODULES[options.size]} modules, ${medianOf(options)}. A cold start ` +
      "has an empty cache. The last column is our time over that of tsx, which strips types and compiles no generators.",
    table(["case", "what", "eff-vm", "tsx", "times as long"], rows, 2),
    answerChecks(measured.map(([{ name }, ofCase]) => [name, ofCase])),
    list(failures.map(({ name, system, reason }) => `**${name} failed on ${system}**: ${reason}`)),
  );
}
