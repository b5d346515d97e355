import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { createProject, outputOf, REGISTER, ROOT } from "../project.js";

const HEAD = 'import { error, fn, gen, NonDet, pure } from "eff-vm";';
const WHOLE = `${HEAD}
export const whole = fn(function* (xs) {
  let sum = 0;
  for (const x of xs) {
    try {
      sum += yield* NonDet.choose([0, x]);
    } finally {
      yield* pure(0);
    }
  }
  if (sum > 1) {
    return yield* pure(sum);
  }
  return sum;
});
`;
const PARTLY = `${HEAD}
export const Fail = error("Fail");
export const partly = fn(function* (n) {
  const a = yield* pure(n);
  if (a > 5) {
    yield* pure("missed");
  }
  if (a > 6) {
    console.log("missed");
  }
  yield* Fail.throw(a);
  return "missed";
});
export const unused = gen(function* () {
  return yield* pure("missed");
});
`;

/** The lines with code that were missed, and how many branches were, for each file of an lcov report. */
function missesIn(lcov, source, file) {
  const record = lcov.split("end_of_record").find((each) => each.includes(file));
  const lines = [...record.matchAll(/^DA:(\d+),0$/gm)].map(([, line]) => source.split("\n")[line - 1].trim());
  return {
    lines: lines.filter((line) => /\w/.test(line)),
    branches: record.match(/^BRDA:.*,0$/gm)?.length ?? 0,
  };
}

const REPORTERS = {
  c8(project) {
    outputOf(
      project,
      join(ROOT, "node_modules/c8/bin/c8.js"),
      "-r",
      "lcovonly",
      process.execPath,
      ...REGISTER,
      "a.test.js",
    );
    return readFileSync(join(project, "coverage/lcov.info"), "utf8");
  },
  "node --test": (project) =>
    outputOf(
      project,
      "--enable-source-maps",
      ...REGISTER,
      "--test",
      "--experimental-test-coverage",
      "--test-reporter=lcov",
    ),
};

for (const [name, report] of Object.entries(REPORTERS)) {
  for (const extension of ["js", "ts"]) {
    it(`${name} reports the lines and branches of a .${extension} file`, function () {
      // Earlier test runners leave out the line breaks as they count, and so misplace any file with a source map.
      if (name !== "c8" && process.versions.node.localeCompare("22.13", "en", { numeric: true }) < 0)
        this.skip();
      const lcov = report(
        createProject({
          [`whole.${extension}`]: WHOLE,
          [`partly.${extension}`]: PARTLY,
          "a.test.js": `import { run, runError, runNonDetAll } from "eff-vm";
            import { whole } from "./whole.${extension}"; import { Fail, partly } from "./partly.${extension}";
            run(runNonDetAll(whole([1, 2]))); run(runError(Fail, partly(1)));`,
        }),
      );
      expect(missesIn(lcov, WHOLE, "whole.")).to.eql({ lines: [], branches: 0 });
      expect(missesIn(lcov, PARTLY, "partly.")).to.eql({
        lines: PARTLY.match(/\S.*missed.*/g),
        branches: 3,
      });
    });
  }
}
