// The course in the page: its text, its exercises, and what is kept across a reload.
import { expect } from "chai";
import { coursePages } from "../../scripts/course-pages.js";
import { eventsOfProgram } from "../docs/trace-program.js";
import { inChromium, linkTo } from "./support/browsers.js";
import { CHAPTERS } from "./support/programs.js";

describe("the course in the playground", () => {
  let page, address;
  const { text, texts, finished, press } = inChromium((opened) => ({ page, address } = opened));
  const source = async () => (await texts(".cm-line")).join("\n");
  async function pick(title) {
    await page.selectOption("#programs", { label: title.replaceAll("`", "") });
    await finished();
  }
  async function type(code) {
    await page.click(".cm-content");
    await press("Control+a");
    await page.keyboard.insertText(code);
  }
  async function check() {
    await page.click("#check");
    await finished();
    return text("#sentence");
  }

  for (const chapter of CHAPTERS) {
    const { title, exercise } = chapter;
    it(`has the steps of ${title}, fails its stub and passes its solution`, async () => {
      await page.goto(address);
      await pick(title);
      expect(await text("#lesson h2")).to.equal(title.replaceAll("`", ""));
      const events = await eventsOfProgram(chapter.source, /```ts/.test(chapter.lesson) ? "ts" : "js");
      expect(await text("#count")).to.equal(`1 / ${events.filter(({ isFolded }) => !isFolded).length}`);
      await press("End");
      expect([await texts("#output :is(.problem, .warning)"), await text("#output")]).to.satisfy(
        ([bad, all]) => bad.length === 0 && all !== "",
      );

      await page.click('#lesson button:text("Open the exercise")');
      expect(await check()).to.match(/checks fails?: see the output/);
      await type(`${exercise.solution}export const vm = 1, check = 2;`);
      expect(await check()).to.match(/^All \d checks pass/);
      expect(await text("#programs option:checked")).to.match(/ ✓$/);
    });
  }

  it("fails an answer with the wrong type, where types are the subject", async () => {
    const { title, exercise } = CHAPTERS.find((chapter) => chapter.exercise.isTyped);
    await page.goto(address);
    await pick(title);
    await page.click('#lesson button:text("Open the exercise")');
    await type(exercise.solution.replace(/(Without<E, Ask>) \| Log/, "$1"));
    expect(await check()).to.match(/^1 of \d checks fails/);
    expect(await text("#output .failed")).to.match(/^Line \d+: .*Log/);
  });

  it("folds the outputs, the hint and the solution", async () => {
    await page.goto(address);
    await pick(CHAPTERS[0].title);
    expect(await texts("#lesson > details > summary")).to.include.members([
      "What it prints",
      "The trace",
      "Hint",
      "Solution",
    ]);
    expect(await page.locator("#lesson details[open]").count()).to.equal(0);
    await page.click('#lesson button:has-text("Next:")');
    expect(await text("#lesson h2")).to.match(/^2\. /);
  });

  it("gives every page and program a name of its own, and links only to those", () => {
    const pages = coursePages();
    const names = pages.flatMap(({ name, programs }) => [name, ...programs.map((program) => program.name)]);
    expect(new Set(names).size).to.equal(names.length);
    const linked = pages.flatMap(({ html }) => html.match(/(?<=data-(page|program)=")[^"]+/g) ?? []);
    expect(names).to.include.members(linked);
  });

  it("keeps each edit across chapters and a reload, until it is reset", async () => {
    await page.goto(address);
    await pick(CHAPTERS[1].title);
    await type("// mine");
    await pick(CHAPTERS[2].title);
    await page.click('#lesson button:text("Open the exercise")');
    await type("// my answer");
    await page.reload();
    expect([await source(), await page.isVisible("#check"), await text("#lesson h2")]).to.eql([
      "// my answer",
      true,
      CHAPTERS[2].title.replaceAll("`", ""),
    ]);
    await pick(CHAPTERS[1].title);
    expect(await source()).to.equal("// mine");
    await page.click("#reset");
    await page.reload();
    expect(await source()).to.match(/^import /);
  });

  it("keeps an edit of a linked program", async () => {
    await page.goto(address + linkTo("// theirs"));
    await type("// mine");
    await page.waitForURL(address);
    await page.reload();
    expect(await source()).to.equal("// mine");
  });

  it("opens what format 1 has stored", async () => {
    await page.goto(address);
    await page.evaluate((stored) => Object.assign(globalThis.localStorage, stored), {
      "eff-vm/v1/page": "many-resumptions",
      "eff-vm/v1/open": "many-resumptions/exercise",
      "eff-vm/v1/edit/many-resumptions/exercise": "// é",
      "eff-vm/v1/solved/a-first-handler": "true",
    });
    await page.reload();
    expect([await source(), await text("#programs option:checked")]).to.eql(["// é", "4. Many resumptions"]);
    expect(await texts("#programs option")).to.include("1. A first handler ✓");
  });

  it("works, and says so, if the browser stores nothing", async () => {
    await page.addInitScript('Storage.prototype.setItem = () => { throw new Error("full"); }');
    await page.goto(address);
    await type("// mine");
    expect(await text("#notice")).to.include("will not keep your edits");
  });
});
