/*
 * Runs every js and ts block in the README and docs/ against the built package. A block must print exactly the
 * `text` block that comes straight after it, or nothing if there is none. A ts block must also type-check.
 *
 * Words after the language mark the exceptions:
 *
 *   ```js fragment                   not a whole program, or a config file: neither run nor checked
 *   ```js stub                       the start of an exercise in the course: left to tutorial.spec.js
 *   ```js checks                     the checks of that exercise: left to tutorial.spec.js
 *   ```js node --expose-gc           run with these Node flags
 *   ```js eff-vm run                 saved as main.js and given to this command; it may fail, and its errors are output
 */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect } from "chai";
import { checkSamples } from "./docs/check-samples.js";
import { findSamples } from "./docs/find-samples.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const docs = readdirSync(join(root, "docs"), { recursive: true }).filter((name) => name.endsWith(".md"));
const pages = ["README.md", ...docs.sort().map((name) => join("docs", name))];

describe("the samples in the manual", function () {
  this.timeout(180_000);
  const samples = pages.flatMap((page) => findSamples(page, readFileSync(join(root, page), "utf8")));
  let outcomes;
  before(() => {
    expect(samples).to.not.be.empty;
    outcomes = checkSamples(samples);
  });

  samples.forEach((sample, index) => {
    it(`${sample.page}:${sample.line}`, () => {
      const { problems, output } = outcomes[index];
      if (problems.length > 0) expect.fail(problems.join("\n"));
      expect(output).to.equal(sample.output);
    });
  });
});

describe("the sample checker", () => {
  const block = (info, body) => `\`\`\`${info}\n${body}\n\`\`\`\n\n`;
  const check = (...blocks) => checkSamples(findSamples("page.md", blocks.join("")));

  it("pairs a sample with the text block straight after it, and passes over fragments", () => {
    const page = [block("js", "a"), block("text", "1"), block("js fragment", "b"), block("typescript", "c")];
    const found = findSamples("page.md", `${page.join("")}Prose.\n\n${block("text", "2")}`);
    expect(found.map(({ line, code, output }) => [line, code, output])).to.deep.equal([
      [1, "a\n", "1\n"],
      [13, "c\n", ""],
    ]);
  });

  it("refuses a marker that it does not know", () => {
    expect(() => findSamples("page.md", block("js fragmnet", ""))).to.throw(/page.md:1.*fragmnet/);
  });

  it("blames each failure and each late line on its own sample", () => {
    const [throws, late, stuck, exits, fine] = check(
      block("js", 'throw new Error("boom");'),
      block("js", 'setTimeout(() => console.log("late"), 5);'),
      block("js", "await new Promise(() => {});"),
      block("js", "process.exit(3);"),
      block("js", 'console.log("fine");'),
    );
    expect(throws.problems.join()).to.include("boom");
    expect(late).to.deep.equal({ problems: [], output: "late\n" });
    expect(stuck.problems.join()).to.include("never settles");
    expect(exits.problems.join()).to.include("status 3");
    expect(fine).to.deep.equal({ problems: [], output: "fine\n" });
  });

  it("gives Node flags only to the sample that asks", () => {
    const code = "console.log(typeof gc);";
    const outputs = check(block("js node --expose-gc", code), block("js", code)).map(({ output }) => output);
    expect(outputs).to.deep.equal(["function\n", "undefined\n"]);
  });

  it("gives a sample to the command, and takes both of its outputs in order", () => {
    const [{ output }] = check(block("js eff-vm run", "console.error(1); console.log(2); throw 3;"));
    expect(output).to.equal("1\n2\nUncaught 3\n");
  });

  it("reports a type error at its line of the page", () => {
    const [{ problems }] = check(block("ts", "const n: number = 1;\nconst s: string = n;"));
    expect(problems.join()).to.match(/page.md:3: Type 'number' is not assignable/);
  });
});
