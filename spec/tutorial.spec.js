// The course's traces are the machine's own. What its programs and solutions print is checked by docs.spec.js.
import { readFileSync } from "node:fs";
import { expect } from "chai";
import { findSamples } from "./docs/find-samples.js";
import { traceProgram } from "./docs/trace-program.js";

/** What the playground's editor shows without scrolling sideways. */
const MAX_COLUMNS = 65;

const page = readFileSync(new URL("../docs/tutorial.md", import.meta.url), "utf8").replaceAll("\r\n", "\n");
const chapters = page.split(/^## (?=\d)/m).slice(1);

describe("the course", () => {
  it("numbers its chapters in order", () => {
    expect(chapters).to.not.be.empty;
    expect(chapters.map((chapter) => parseInt(chapter))).to.deep.equal(chapters.map((_, index) => index + 1));
  });

  for (const chapter of chapters) {
    describe(chapter.slice(0, chapter.indexOf("\n")), () => {
      const [lesson, solution = ""] = chapter.split("<details>");
      const [program] = findSamples("tutorial.md", lesson);

      it("shows the real trace of its program", async () => {
        const shown = /^```text trace\n([^]*?)^```/m.exec(lesson)?.[1];
        expect(shown).to.equal(await traceProgram(program.code));
      });

      it("has a program that fits the playground", () => {
        expect(program.code.split("\n").filter((line) => line.length > MAX_COLUMNS)).to.deep.equal([]);
      });

      it("shows what its program and its solution print", () => {
        expect(program.output).to.not.be.empty;
        expect(findSamples("tutorial.md", solution)[0]?.output).to.match(/\S/);
      });
    });
  }
});
