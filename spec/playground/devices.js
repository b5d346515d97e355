// Keys, phones and projectors, in Chromium and in Firefox. SCREENSHOTS=DIR also saves a picture of each state.
import { join } from "node:path";
import { expect } from "chai";
import puppeteer from "puppeteer-core";
import { findChromium, findFirefox, HAS_FINISHED, linkTo, OFFLINE, served } from "./support/browsers.js";
import { CHAPTERS, HEAD, queens } from "./support/programs.js";

const BROWSERS = {
  chromium: () => ({ executablePath: findChromium(), args: [...OFFLINE, "--no-sandbox"] }),
  firefox: () => ({ browser: "firefox", executablePath: findFirefox() }),
};

/** Whatever is cut off, and cannot be scrolled to. */
const CLIPPED = `[document.documentElement, ...document.querySelectorAll("header, nav, nav *, header button, section, .bar, .row, .term, .lane, .node")]
  .filter((box) => box.clientWidth > 0 && (box.scrollWidth > box.clientWidth + 1 || (box.matches("section, nav, header") && box.scrollHeight > box.clientHeight + 1)))
  .map((box) => box.id || box.className || box.tagName)`;

/** Whether the middle of its first line is on the screen, with nothing over it. */
const inSight = (selector) => `((box, { x, y, width, height } = box.getClientRects()[0]) =>
  width > 0 && box.contains(document.elementFromPoint(x + width / 2, y + height / 2)))(document.querySelector("${selector}"))`;

for (const [name, options] of Object.entries(BROWSERS)) {
  describe(`the playground in ${name}`, function () {
    this.timeout(120_000);
    const site = served();
    let browser, context, page, crashes;
    before(async () => {
      browser = await puppeteer.launch({ ...options(), defaultViewport: null });
    });
    after(() => browser?.close());
    beforeEach(async () => {
      context = await browser.createBrowserContext();
      page = await context.newPage();
      crashes = [];
      page.on("pageerror", (error) => crashes.push(error.message));
    });
    afterEach(async () => {
      await context.close();
      expect(crashes).to.eql([]);
    });

    const text = (selector) => page.$eval(selector, (found) => found.textContent);
    const step = async () => parseInt(await text("#count"));
    const finished = () => page.waitForFunction(HAS_FINISHED, { timeout: 60_000 });
    async function open(width, height, fragment = "") {
      // Puppeteer also sets the screen's orientation, which Firefox 140 has no command for.
      await page
        .setViewport({ width, height })
        .catch((error) => expect(error.message).to.include("setScreenOrientationOverride"));
      await page.goto(site.address + fragment);
      expect(await page.evaluate("[innerWidth, innerHeight]")).to.eql([width, height]);
      await finished();
    }
    async function pick(chapter) {
      await page.focus("#programs");
      await page.select("#programs", chapter);
      await finished();
    }
    async function press(key, times = 1) {
      for (let i = 0; i < times; i++) await page.keyboard.press(key);
    }
    async function comesIntoSight(part) {
      await page
        .waitForFunction(inSight(part), { timeout: 5000 })
        .catch(() => expect.fail(`${part} is out of sight.`));
    }
    async function look(state) {
      await page.waitForFunction('!document.querySelector(".flying")');
      if (process.env.SCREENSHOTS)
        await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}-${state}.png`) });
      expect(await page.evaluate(CLIPPED)).to.eql([]);
    }

    it("steps by the arrows and a clicker, after a chapter is picked", async () => {
      await open(1280, 800);
      await pick("many-resumptions");
      await press("ArrowRight", 8);
      await press("PageDown", 4);
      await press("PageUp");
      expect([await step(), await text("#lesson h2")]).to.eql([12, "4. Many resumptions"]);
      await press("ArrowLeft");
      await look("desktop");
      await page.focus("#programs");
      await press("ArrowRight");
      expect([await step(), await text("#lesson h2")]).to.eql([12, "4. Many resumptions"]);
    });

    it("leaves the editor on Escape, and on a run", async () => {
      await open(1280, 800);
      await page.click(".cm-line");
      await press("ArrowRight");
      expect(await step()).to.equal(1);
      await press("Escape");
      await press("ArrowRight");
      expect(await step()).to.equal(2);
      await page.click(".cm-line");
      await page.keyboard.down("Control");
      await press("Enter");
      await page.keyboard.up("Control");
      await finished();
      await press("ArrowRight", 2);
      expect(await step()).to.equal(3);
    });

    it("runs every chapter, and checks an exercise", async () => {
      await open(1280, 800);
      const pages = await page.$$eval("#programs option", (all) =>
        all.filter(({ text }) => /^\d/.test(text)).map(({ value }) => value),
      );
      expect(pages).to.have.length(CHAPTERS.length);
      for (const chapter of pages) {
        await pick(chapter);
        await press("End");
        expect([await step(), await page.$("#output .problem")], chapter).to.satisfy(
          ([last, problem]) => last > 1 && problem === null,
        );
      }
      await pick("many-resumptions");
      await page.click('[data-program$="/exercise"]');
      await page.click("#check");
      await finished();
      expect(await text("#output .failed")).to.include("should give");
      await look("exercise");
    });

    it("marks an error, runs eight queens and shows a type", async () => {
      await open(1280, 800, linkTo(`${HEAD}run(handle(Ask, Ask.ask(), {\n  ask: () => nope\n}));`));
      await page.click("#run");
      await finished();
      expect(await text(".at-fault")).to.equal("nope");
      await look("error");
      await page.goto(site.address + linkTo(`${queens(8)}\nconst wrong: string = 1;`));
      await page.waitForFunction('document.querySelector(".cm-content").textContent.includes("queens")');
      await page.click("#run");
      await finished();
      await press("r");
      await look("queens");
      await press("End");
      expect(await text("#output")).to.match(/92\n$/);
      await page.waitForSelector(".cm-lintRange-error", { timeout: 60_000 });
    });

    it("shows the controls with the current line at 390 px", async () => {
      await open(390, 844);
      await pick("many-resumptions");
      await look("phone-text");
      for (let taps = 0; taps < 10; taps++) await page.click("#forward");
      expect(await text("#line")).to.include('yield* k("T")');
      for (const part of ["#line", "#forward", "#back", "#sentence", ".at-work"]) await comesIntoSight(part);
      await look("phone-step");
      await page.evaluate('document.getElementById("machine").scrollIntoView()');
      await page.click("#forward");
      for (const part of ["#line", "#forward", "#stack"]) await comesIntoSight(part);
      await look("phone-machine");
    });

    for (const larger of [0, 3, 6]) {
      it(`clips nothing at 1024×768, with type of ${16 + 2 * larger} px`, async () => {
        await open(1024, 768);
        for (let clicks = 0; clicks < larger; clicks++) await page.click("#larger");
        await pick("many-resumptions");
        await look(`projector-${larger}-text`);
        await press("PageDown", 10);
        for (const part of ["#forward", "#sentence", "#count", ".at-work"]) await comesIntoSight(part);
        await look(`projector-${larger}-step`);
        await pick("fibers-and-their-schedules");
        await press("PageDown", 8);
        await look(`projector-${larger}-fibers`);
      });
    }
  });
}
