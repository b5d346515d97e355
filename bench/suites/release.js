import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { addPrograms, cases, compareOn, rowOf } from "../harness/builds.js";
import { blocks, figure, table } from "../harness/markdown.js";
import { select } from "../harness/options.js";
import { benchDir } from "../harness/paths.js";
import { sideBySide } from "../harness/side-by-side.js";
import { geometricMean } from "../harness/statistics.js";

const RELEASE = "8909271";

export const releaseSuite = {
  name: "release",
  about: `this build, beside release ${RELEASE}; --only takes names such as compiled/nqueens`,
  async measure(options) {
    const [own, released] = [addPrograms(), addPrograms(buildRelease())];
    const results = [];
    for (const each of select("case", cases, options.only))
      if (options.systems?.includes(each.style.name) ?? true)
        results.push(await compareOn(own, released, each, options));
    return { results };
  },
  report({ results, options }) {
    const styleOf = ({ program }) => program.split("/")[0];
    const means = [...new Set(results.map(styleOf))].map((style) => {
      const ratios = results
        .filter((result) => styleOf(result) === style)
        .flatMap(({ ratio }) => ratio ?? []);
      return [`mean: ${style}`, "", "", `${figure(geometricMean(ratios))} (${ratios.length})`];
    });
    return blocks(
      `${sideBySide(options)} The ratio is the release's time over ours.`,
      table(["program", "this build", RELEASE, "ratio"], [...results.map(rowOf), ...means]),
    );
  },
};

function buildRelease() {
  const repository = join(benchDir, "..");
  const root = join(repository, "build", RELEASE);
  if (existsSync(join(root, "dist/machine.js"))) return root;
  rmSync(root, { recursive: true, force: true });
  mkdirSync(root, { recursive: true });
  const archive = execFileSync("git", ["archive", RELEASE, "--", ".", ":!bench"], {
    cwd: repository,
    maxBuffer: Infinity,
  });
  execFileSync("tar", ["-x"], { cwd: root, input: archive });
  symlinkSync(join(repository, "node_modules"), join(root, "node_modules"), "junction");
  execFileSync("npx", ["rollup", "--config", "--silent"], { cwd: root, stdio: "inherit" });
  return root;
}
