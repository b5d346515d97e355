// Where the page puts an error, what Check says, and what stays in sight.
import { expect } from "chai";
import { inChromium } from "./support/browsers.js";
import { CHAPTERS } from "./support/programs.js";

/** `statement` is on line 7. */
const withStatement = (statement) => `import { effect, gen, handle, NonDet, pure, run } from "eff-vm";
import { shift } from "eff-vm/control";
const Ask = effect("Ask", ["ask"]), Lost = effect("Lost", ["send"]);

const greet = gen(function* () {
  const name = yield* Ask.ask("name");
  ${statement}
  return name;
});
run(handle(Ask, greet, { ask: () => pure("Ada") }));
`;

describe("the playground's errors and output", () => {
  let page, address;
  const { text, texts, finished, open, press, step } = inChromium((opened) => ({ page, address } = opened));
  const markedLine = async () => parseInt(await text("#line"));
  async function submit(source, button) {
    await page.focus(".cm-content");
    await press("Control+a");
    await page.keyboard.insertText(source);
    await page.click(button);
    await finished();
  }
  async function openChapter({ title }) {
    await page.goto(address);
    await page.selectOption("#programs", { label: title.replaceAll("`", "") });
    await finished();
  }
  async function openExercise(chapter) {
    await openChapter(chapter);
    await page.click('#lesson button:text("Open the exercise")');
    return chapter.exercise;
  }
  const isInSight = (selector) =>
    page.$eval(selector, (box) => {
      const { x, y } = box.getBoundingClientRect();
      return box.contains(box.ownerDocument.elementFromPoint(x + 5, y + 5));
    });

  it("marks the line of a slip in a body, and not the yield* before it", async () => {
    const slips = {
      'const town = yield* Ask.aks("town");': "Ask.aks is not a function",
      'yield* Aks.ask("town");': "Aks is not defined",
      "yield* nope();": "nope is not defined",
      "for (const each of nope) yield* Ask.ask(each);": "nope is not defined",
      "if (nope) yield* Ask.ask();": "nope is not defined",
      'JSON.parse("{");': "SyntaxError",
      "NonDet.chose();": "TypeError: NonDet.chose is not a function",
      "yield* Lost.send();": "Unhandled operation Lost.send",
      "yield* shift((k) => k(1));": "The first argument of shift must be a prompt",
    };
    await open("");
    for (const [statement, message] of Object.entries(slips)) {
      await submit(withStatement(statement), "#run");
      expect(await markedLine(), statement).to.equal(7);
      expect(await text("#output .problem")).to.include(message);
    }
  });

  it("names and marks an import that does not exist", async () => {
    const slips = [
      ['import { Nondet } from "eff-vm";\nNondet.choose([]);', "Nondet", "Did you mean NonDet?"],
      ['import { reset } from "eff-vm";\nreset();', "reset", 'Import it from "eff-vm/control".'],
      ['import * as vm from "eff-vm"; vm.Nodnet.empty();', "Nodnet", "Did you mean NonDet?"],
      ['import { run } from "effvm";\nrun();', '"effvm"', "has no module"],
    ];
    await open("");
    for (const [source, marked, advice] of slips) {
      await submit(`// A slip\n${source}`, "#run");
      expect((await texts(".at-fault")).join("")).to.equal(marked);
      expect(await text("#output"))
        .to.match(/^Line 2: [^\n]*$/)
        .and.include(advice);
    }
    await submit('import { Eff, hanlde } from "eff-vm";\nconsole.log("ran");', "#run");
    expect(await text("#output")).to.equal(
      'ran\nLine 1: "eff-vm" has no export named hanlde. Did you mean handle?\n',
    );
  });

  it("puts what Check finds in the student's lines, and never in those of the checks", async () => {
    const { solution } = await openExercise(CHAPTERS[0]);
    await submit(`function open() {\n  return 1;\n\n`, "#check");
    expect([await markedLine(), await text("#output")]).to.satisfy(
      ([line, output]) => line === 2 && output.startsWith("Line 2: The program ends too soon."),
    );
    await submit(`${solution}if (true)`, "#check");
    expect(await text("#output")).to.include("ends too soon");
    await submit(withStatement("yield* Lost.send();"), "#check");
    expect(await markedLine()).to.equal(7);
    await submit(withStatement("").replace("\n\n", "\nconst loudly = () => nope;\n"), "#check");
    expect(await text("#output .failed")).to.include("nope is not defined (line 4)");
  });

  it("shows the student's output with the checks, and brings them onto a phone's screen", async () => {
    await page.setViewportSize({ width: 390, height: 664 });
    const { stub } = await openExercise(CHAPTERS[0]);
    await submit(`${stub}for (let i = 0; i < 40; i++) console.log("mine", i);`, "#check");
    expect(await texts("#output .output")).to.include("mine 39\n");
    expect([await isInSight("#sentence"), await isInSight("#output .failed")]).to.eql([true, true]);
  });

  it("passes no typed exercise until TypeScript has checked it", async () => {
    await page.route("**/language.js", (route) => route.abort());
    const { solution } = await openExercise(CHAPTERS.find(({ exercise }) => exercise.isTyped));
    await submit(solution.replace("Without<E, Ask> | Log", "Without<E, Ask>"), "#check");
    expect(await text("#sentence")).to.match(/^The types could not be checked.*language\.js/);
    expect(await text("#programs option:checked")).not.to.include("✓");
    await page.unroute("**/language.js");
    await submit(solution, "#check");
    expect(await text("#sentence")).to.equal("All 2 checks pass.");
  });

  it("shows output while a program runs, and its last line after a flood", async () => {
    await open('for (let i = 0; i < 6000; i++) console.log(i);\nconsole.log("busy");\nfor (;;);');
    await page.click("#run");
    await page.waitForFunction('document.getElementById("output").textContent.endsWith("busy\\n")');
    expect(await text("#sentence")).to.equal("Running…");
    await page.click("#stop");
    await submit('for (let i = 1; i < 50000; i++) console.log(i);\nconsole.log("answer");', "#run");
    const lines = (await text("#output")).trimEnd().split("\n");
    expect([lines.length, lines[4999], lines[5001], lines.at(-1)]).to.eql([5101, "5000", "49901", "answer"]);
    expect(lines[5000]).to.include("Left out here: 44900.");
  });

  it("scrolls the lesson by PageDown if that has the focus, and otherwise steps", async () => {
    await openChapter(CHAPTERS[3]);
    await press("PageDown");
    await page.focus("#lesson");
    await press("PageDown");
    await page.waitForFunction('document.getElementById("lesson").scrollTop > 100');
    expect(await step()).to.equal(2);
  });

  it("has room for the tree and a whole continuation at 1024×768, up to the largest type", async () => {
    await page.setViewportSize({ width: 1024, height: 768 });
    await openChapter(CHAPTERS[3]);
    const cutOff = () =>
      page.$$eval("#tree, #drawing h2, .continuation", (boxes) =>
        boxes
          .filter(
            (box) =>
              box.scrollWidth > box.clientWidth + 1 ||
              box.scrollHeight > (box.matches(".continuation") ? box.parentElement : box).clientHeight + 1,
          )
          .map((box) => box.id || box.textContent),
      );
    for (let pixels = 18; pixels <= 36; pixels += 2) {
      await page.click("#larger");
      if (pixels < 28) continue;
      await page.fill("#scrubber", "15");
      expect(await page.isVisible(".continuation")).to.equal(true);
      expect(await cutOff(), `${pixels} px`).to.eql([]);
      await press("End");
      expect(await cutOff(), `${pixels} px, at the end`).to.eql([]);
    }
  });
});
