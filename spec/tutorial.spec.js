// The course's traces, exercises and claims. docs.spec.js also runs its programs and solutions, as a reader would.
import { isDeepStrictEqual } from "node:util";
import { expect } from "chai";
import ts from "typescript";
import { readCourse } from "../scripts/course.js";
import { checkSamples } from "./docs/check-samples.js";
import { CLAIMS, edited, WRONG_ANSWERS } from "./docs/course-variations.js";
import { findSamples } from "./docs/find-samples.js";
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
