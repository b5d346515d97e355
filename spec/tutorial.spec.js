// The course's traces, exercises and claims. docs.spec.js also runs its programs and solutions, as a reader would.
import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { expect } from "chai";
import * as realMachine from "eff-vm";
import ts from "typescript";
import { coursePages } from "../scripts/course-pages.js";
import { readCourse } from "../scripts/course.js";
import { checkSamples } from "./docs/check-samples.js";
import { CLAIMS, edited, WRONG_ANSWERS, WRONG_MACHINES } from "./docs/course-variations.js";
import { findSamples } from "./docs/find-samples.js";
import { runRandomProgram } from "./docs/machine-programs.js";
import { runProgram } from "./docs/run-program.js";
import { eventsOfProgram, traceProgram } from "./docs/trace-program.js";

/** What the playground's editor shows without scrolling sideways. */
const MAX_COLUMNS = 65;
/** More steps than a student would go through. */
const MAX_STEPS = 3000;
/** The last line of a trace that shows only its start. */
const AND_SO_ON = "…\n";
const MODULES = ["eff-vm", "eff-vm/control", "eff-vm/concurrent", "eff-vm/process"];
const IMPORTS_OF_CHECKS = [
  'import * as vm from "eff-vm";',
  'import * as vmControl from "eff-vm/control";',
  'import * as vmConcurrent from "eff-vm/concurrent";',
];

const { introduction, pages } = readCourse();
const chapters = pages.filter(({ source }) => source !== undefined);

const samplesIn = (markdown) => findSamples("tutorial.md", markdown);
const languageOf = ({ lesson }) => samplesIn(lesson)[0].language;
const oneLine = (text) => text.replace(/\s+/g, " ").trim();
const statementsOf = (code) => ts.createSourceFile("main.ts", code, ts.ScriptTarget.Latest, true).statements;

function chapterCalled(name) {
  const found = chapters.filter(({ title }) => title.includes(name));
  if (found.length !== 1) throw new Error(`${found.length} chapters have "${name}" in their title.`);
  return found[0];
}

/** The labels of the checks of a chapter's exercise that `answer` fails. */
async function failedChecks(chapter, answer) {
  const { checks } = await runProgram(answer + chapter.exercise.checks, { language: languageOf(chapter) });
  expect(checks.length, "the number of checks").to.be.within(2, 4);
  return checks
    .filter(({ actual, expected }) => !isDeepStrictEqual(actual, expected))
    .map(({ label }) => label);
}

describe("the course", () => {
  it("numbers its chapters in order, and ends with the glossary and where to go next", () => {
    expect(chapters).to.not.be.empty;
    expect(chapters.map(({ title }) => parseInt(title))).to.deep.equal(chapters.map((_, index) => index + 1));
    expect(pages.slice(chapters.length).map(({ title }) => title)).to.deep.equal(["Glossary", "Where next"]);
  });

  it("does not point at a program that the playground shows elsewhere", () => {
    const lessons = [introduction, ...pages.map(({ lesson }) => lesson)];
    expect(oneLine(lessons.join(""))).to.not.match(/program (below|above)/);
  });

  for (const chapter of chapters) {
    describe(chapter.title, () => {
      const { lesson, source, exercise } = chapter;
      const language = languageOf(chapter);
      const [solution] = samplesIn(exercise.explanation);
      const samples = [...samplesIn(lesson), solution];
      const programs = [...samples.map(({ code }) => code), exercise.stub];

      it("shows the real trace of its program", async () => {
        const shown = /^```text trace\n([^]*?)^```/m.exec(lesson)?.[1];
        const real = await traceProgram(source, language);
        expect(shown).to.match(/\n./);
        const isExcerpt = shown.endsWith(AND_SO_ON);
        expect(shown).to.equal(isExcerpt ? real.slice(0, shown.length - AND_SO_ON.length) + AND_SO_ON : real);
      });

      it("has programs that fit the playground's editor", () => {
        const lines = programs.flatMap((code) => code.split("\n"));
        expect(lines.filter((line) => line.length > MAX_COLUMNS)).to.deep.equal([]);
      });

      it("has programs that the playground can run to their end", async () => {
        const checked = [exercise.stub, exercise.solution].map((code) => code + exercise.checks);
        for (const code of [...programs, ...checked]) {
          const imports = statementsOf(code).filter(ts.isImportDeclaration);
          expect(MODULES).to.include.members(imports.map(({ moduleSpecifier }) => moduleSpecifier.text));
          expect((await eventsOfProgram(code, language)).length).to.be.below(MAX_STEPS);
        }
      });

      it("shows what its program and its solution print", () => {
        expect(samples[0].code).to.equal(source);
        expect(samples[0].output).to.match(/\S/);
        expect(solution.output).to.match(/\S/);
      });

      it("prints the same with warnings on, and gives none", async () => {
        for (const { code, output } of samples) {
          const result = await runProgram(code, { language, warnings: true });
          expect(result).to.deep.include({ output, warnings: [] });
        }
        const checked = await runProgram(exercise.solution + exercise.checks, { language, warnings: true });
        expect(checked.warnings).to.deep.equal([]);
      });

      it("has a stub that warns only if its exercise is to mend what branches share", async () => {
        const { warnings } = await runProgram(exercise.stub, { language, warnings: true });
        const isMeantTo = chapter === chapterCalled("Many resumptions");
        expect(warnings.join()).to.match(isMeantTo ? /branches share objects/ : /^$/);
      });

      it("has a hint", () => {
        expect(exercise.hint).to.match(/\S/);
      });

      it("has checks that take no name from the student", () => {
        const others = statementsOf(exercise.checks).filter(
          (s) => !ts.isBlock(s) && !ts.isExpressionStatement(s),
        );
        expect(IMPORTS_OF_CHECKS).to.include.members(others.map((statement) => statement.getText()));
      });

      it("has a stub that fails a check", async () => {
        expect(await failedChecks(chapter, exercise.stub)).to.not.be.empty;
      });

      it("has a solution that passes every check", async () => {
        expect(await failedChecks(chapter, exercise.solution)).to.deep.equal([]);
      });
    });
  }

  describe("rejects an answer", () => {
    for (const [name, mistake, ...edits] of WRONG_ANSWERS) {
      it(`to "${name}" that ${mistake}`, async () => {
        const chapter = chapterCalled(name);
        expect(await failedChecks(chapter, edited(chapter.exercise.solution, edits))).to.not.be.empty;
      });
    }
  });

  describe("is right to say", () => {
    for (const { chapter, of = 0, says, edits, prints, throws, warns } of CLAIMS) {
      it(says, async () => {
        const { lesson, exercise } = chapterCalled(chapter);
        expect(oneLine(lesson + exercise.task + exercise.explanation)).to.include(says);
        const code = edited(typeof of === "number" ? samplesIn(lesson)[of].code : exercise[of], edits);
        const running = runProgram(code, { warnings: true });
        if (throws)
          return void expect(await running.then(() => "It did not throw.", String)).to.match(throws);

        const { output, warnings } = await running;
        if (typeof prints === "string") expect(output).to.equal(prints);
        else expect(output).to.match(prints);
        expect(warnings.join()).to.match(warns ?? /^$/);
      });
    }
  });

  describe("has a machine", () => {
    const chapter = chapterCalled("A machine");
    const { source, exercise } = chapter;
    const seeds = Array.from({ length: 1500 }, (_, index) => index + 1);
    const lesson = source.slice(source.indexOf("class Eff"), source.indexOf("// The machine ends here"));
    const [stub, solution] = [exercise.stub, exercise.solution].map((code) => code.split("const Count")[0]);

    async function load(code, keepsValues) {
      const names = `effect, handle, pure, run${keepsValues ? ", handleWith" : ""}`;
      return import(`data:text/javascript,${encodeURIComponent(`${code}export { ${names} };`)}`);
    }

    /** Both outcomes of each program, but for those that misuse an `h`, which the chapter says that it does not check. */
    async function compare(code, keepsValues = false) {
      const machines = [await load(code, keepsValues), realMachine];
      return seeds
        .map((seed) => [seed, ...machines.map((vm) => runRandomProgram(vm, seed, { keepsValues }))])
        .filter(([, , real]) => !(real.error instanceof realMachine.DeadClauseError));
    }
    const seen = ({ log, result, error }) => ({ log, result, failure: error && failureOf(error) });
    const failureOf = (error) =>
      error instanceof realMachine.UnhandledOperationError || /^No handler|not running$/.test(error.message)
        ? "no handler"
        : String(error);

    for (const [name, code, keepsValues] of [
      ["lesson", lesson, false],
      ["stub", stub, false],
      ["solution", solution, true],
    ]) {
      it(`in its ${name} that agrees with the real one on locally and liftH`, async () => {
        const outcomes = await compare(code, keepsValues);
        for (const [seed, ours, real] of outcomes)
          expect(seen(ours), `seed ${seed}`).to.deep.equal(seen(real));

        const finished = outcomes.map(([, , real]) => real).filter(({ error }) => !error);
        expect(finished.length).to.be.above(seeds.length * 0.7);
        for (const primitive of ["locally", "liftH"]) {
          const moved = finished.filter(({ used }) => used.has(`${primitive} across a resumption`));
          expect(moved.length, `programs that resume inside ${primitive}`).to.be.above(100);
        }
      });
    }

    for (const [mistake, ...edits] of WRONG_MACHINES) {
      it(`that would not agree if ${mistake}`, async () => {
        const outcomes = await compare(edited(lesson, edits));
        expect(outcomes.some(([, ours, real]) => !isDeepStrictEqual(seen(ours), seen(real)))).to.equal(true);
      });
    }

    it("whose exercise still accepts an answer that has no locally or liftH", async () => {
      const stored = readFileSync(new URL("docs/stored-machine-answer.txt", import.meta.url), "utf8");
      expect(stored).to.not.match(/locally|liftH/);
      expect(await failedChecks(chapter, stored)).to.deep.equal([]);
    });

    it("whose programs keep the names under which the playground stores their edits", () => {
      const { programs } = coursePages().find(({ name }) => name === "a-machine-of-your-own");
      expect(programs.map(({ name, source }) => [name, source])).to.deep.equal([
        ["a-machine-of-your-own/program", source],
        ["a-machine-of-your-own/exercise", exercise.stub],
        ["a-machine-of-your-own/2", exercise.solution],
      ]);
    });
  });

  describe("under tsc --strict", () => {
    const { lesson, exercise } = chapterCalled("Types");
    const [program, mistakes] = samplesIn(lesson);
    const variants = {
      mistakes: mistakes.code.replaceAll("@ts-expect-error", ""),
      inferred: program.code.replace(/: Eff<[^>]*> =/g, " ="),
      stub: exercise.stub,
      checked: `declare function check(label: string, actual: () => unknown, expected: unknown): void;
        ${exercise.solution}${exercise.checks}`,
      withoutLog: edited(exercise.solution, [["Without<E, Ask> | Log", "Without<E, Ask>"]]),
    };
    const errors = {};
    before(() => {
      const outcomes = checkSamples(
        Object.values(variants).map((code) => ({ ...program, code, runner: "none" })),
      );
      Object.keys(variants).forEach((name, index) => {
        errors[name] = outcomes[index].problems.map((problem) => problem.replace(/^tutorial\.md:\d+: /, ""));
      });
    });

    it("gets the errors that it shows", () => {
      const shown = /^```text errors\n([^]*?)^```/m.exec(lesson)[1];
      expect(oneLine(shown)).to.equal(oneLine(errors.mistakes.join("\n")));
    });

    it("needs no row written out", () => {
      expect(variants.inferred).to.not.equal(program.code);
      expect(errors.inferred).to.deep.equal([]);
    });

    it("has a stub and checks with no error", () => {
      expect([...errors.stub, ...errors.checked]).to.deep.equal([]);
    });

    it("has a solution that needs Log in its row", () => {
      expect(errors.withoutLog.join()).to.match(/Log.* is not assignable/);
    });
  });
});
