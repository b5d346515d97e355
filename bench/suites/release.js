import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { addPrograms, cases, measureBeside, pairsIn } from "../harness/builds.js";
import { blocks, figure, medianOf, milliseconds, table } from "../harness/markdown.js";
import { select } from "../harness/options.js";
import { benchDir } from "../harness/paths.js";
import { geometricMean, ratio } from "../harness/statistics.js";

const RELEASE = "8909271";

export const releaseSuite = {
  name: "release",
  about: `this build, beside release ${RELEASE}; --only takes names such as compiled/nqueens`,
  measure(options) {
    const root = addPrograms(buildRelease());
    const styles = options.systems;
    const chosen = select("case", cases, options.only).filter(
      ({ style }) => styles?.includes(style.name) ?? true,
    );
    return { results: chosen.flatMap((each) => measureBeside(RELEASE, root, each, options)) };
  },
  report(run) {
    const pairs = pairsIn(run);
    const rows = pairs.map(([own, peer]) => [
      own.program,
      milliseconds(own),
      milliseconds(peer),
      figure(ratio(peer, own)),
    ]);
    const styleOf = ([{ program }]) => program.split("/")[0];
    const means = [...new Set(pairs.map(styleOf))].map((style) => {
      const ratios = pairs
        .filter((pair) => styleOf(pair) === style)
        .flatMap(([own, peer]) => ratio(peer, own) ?? []);
      return [`mean: ${style}`, "", "", `${figure(geometricMean(ratios))} (${ratios.length})`];
    });
    return blocks(
      `Milliseconds on the ${run.options.size} inputs, ${medianOf(run.options)}. The ratio is the release's time over ours.`,
      table(["program", "this build", RELEASE, "ratio"], [...rows, ...means]),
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
