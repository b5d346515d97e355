// Nothing that a person has typed is lost: their programs, links, tabs, Reset, and the file of all their work.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { expect } from "chai";
import { inChromium, linkTo } from "./support/browsers.js";
import { CHAPTERS } from "./support/programs.js";

const CHAPTER = "many-resumptions";
const EXERCISE = `${CHAPTER}/exercise`;
const { solution, stub } = CHAPTERS.find(({ title }) => title.includes("Many resumptions")).exercise;

describe("a student's work in the playground", () => {
  let page, address;
  const { text, texts, finished } = inChromium((opened) => ({ page, address } = opened));
  const source = async (tab = page) => (await tab.locator(".cm-line").allTextContents()).join("\n");
  const own = async () => (await texts("#programs optgroup option")).slice(0, -1);
  const pick = (label) => page.selectOption("#programs", label);
  const stored = () => page.evaluate("({ ...localStorage })");
  async function type(code, tab = page) {
    await tab.click(".cm-content");
    await tab.keyboard.press("Control+a");
    await tab.keyboard.insertText(code);
  }
  async function answer(code) {
    await page.goto(address);
    await pick(CHAPTER);
    await page.click('#lesson button:text("Open the exercise")');
    await type(code);
  }
  async function copyLink() {
    await page.click("#share");
    await page.waitForURL(/#v3/);
    return page.url();
  }
  async function startAfresh(url = address) {
    await page.evaluate("localStorage.clear()");
    await page.goto("about:blank");
    await page.goto(url);
  }

  describe("their own programs", () => {
    it("keeps the work on each link apart, and finds it after another chapter and a reload", async () => {
      await page.goto(address + linkTo("// first"));
      await type("// first, mine");
      await page.goto(address + linkTo("// second"));
      await type("// second, mine");
      // The edit drops the link from the address, which must not overtake the next link.
      await page.waitForFunction("location.hash === ''");
      await page.goto(address + linkTo("// first"));
      await page.reload();
      await pick(CHAPTER);
      await page.reload();
      const found = {};
      for (const title of await own()) found[title] = await pick(title).then(() => source());
      expect(found).to.eql({
        "From a link": "// first, mine",
        "From a link 2": "// second, mine",
        "From a link 3": "// first",
      });
      await pick("From a link 2");
      await page.click("#reset");
      expect(await source()).to.equal("// second");
    });

    it("starts blank ones, renames them, and removes one only when that is confirmed", async () => {
      await page.goto(address);
      for (const code of ["// one", "// two"]) {
        await pick("New blank program");
        expect(await source()).to.equal("");
        await type(code);
      }
      page.once("dialog", (dialog) => dialog.accept("<b>Two</b>"));
      await page.click("#show-work");
      await page.click("#rename");
      page.once("dialog", (dialog) => dialog.dismiss());
      await page.click("#remove");
      await page.reload();
      expect([await own(), await source()]).to.eql([["<b>Two</b>", "Untitled"], "// two"]);
      page.once("dialog", (dialog) => dialog.accept());
      await page.click("#remove");
      expect(await own()).to.eql(["Untitled"]);
      expect(Object.values(await stored()).join()).not.to.include("// two");
    });

    it("opens the edit/link of an earlier release, and keeps it beside new links", async () => {
      await page.addInitScript(`if (localStorage.length === 0) Object.assign(localStorage, {
        "eff-vm/v1/page": "link", "eff-vm/v1/open": "link", "eff-vm/v1/edit/link": "// old é" })`);
      await page.goto(address);
      expect([await source(), await text("#programs option:checked")]).to.eql(["// old é", "From a link"]);
      await page.goto(address + linkTo("// new"));
      await type("// new, mine");
      await pick("From a link");
      expect(await source()).to.equal("// old é");
    });
  });

  describe("links", () => {
    it("keeps an exercise an exercise, and never replaces another answer", async () => {
      await answer(solution);
      const link = await copyLink();
      await page.reload();
      expect([await text("#caption"), await page.isVisible("#check"), await own()]).to.eql([
        "Exercise",
        true,
        [],
      ]);
      await type("// later");
      await page.goto(link);
      await page.click("#check");
      await finished();
      expect(await text("#sentence")).to.match(/^All \d checks pass/);
      expect(await own()).to.eql(["4. Many resumptions: Exercise (from a link)"]);
      await page.click('#lesson button:text("Open the exercise")');
      expect([await source(), await text("#programs option:checked")]).to.eql([
        "// later",
        "4. Many resumptions ✓",
      ]);
      await startAfresh(link);
      expect([await page.isVisible("#check"), await text("#lesson h2")]).to.eql([
        true,
        "4. Many resumptions",
      ]);
    });

    it("says that a link was cut short, wherever the cut is", async () => {
      await answer("// ab");
      const fragment = new URL(await copyLink()).hash;
      expect(fragment).to.equal("#v3/34//many-resumptions/exercise/Ly8gYWI");
      const said = await page.evaluate(async (whole) => {
        const all = new Set();
        for (let length = 2; length < whole.length; length++) {
          globalThis.location.hash = whole.slice(0, length);
          await new Promise((resolve) => globalThis.addEventListener("hashchange", resolve, { once: true }));
          all.add(globalThis.document.getElementById("sentence").textContent.split(":")[0]);
        }
        return [...all];
      }, fragment);
      expect([said, await source(), await own()]).to.eql([["This link was cut short"], "", []]);
      await page.goto(`${address}${fragment}AAAA`);
      await page.waitForSelector('#sentence:has-text("damaged")');
      await page.goto(`${address}${fragment}).`);
      await page.waitForSelector('.cm-line:has-text("// ab")');
    });
  });

  describe("two tabs", () => {
    async function secondTab() {
      const [tab] = await Promise.all([
        page.waitForEvent("popup"),
        page.evaluate("void open(location.href)"),
      ]);
      await tab.waitForSelector(".cm-line");
      return tab;
    }

    it("shows the newer answer in the older tab, and types on from it", async () => {
      await answer("// older");
      await type("// newer", await secondTab());
      await page.waitForSelector('.cm-line:has-text("// newer")');
      await page.keyboard.press("Control+z");
      await page.keyboard.insertText("!");
      expect((await stored())[`eff-vm/v1/edit/${EXERCISE}`]).to.equal("// newer!");
    });

    it("keeps both if the older tab has not heard of the change", async () => {
      await answer("// older");
      // A tab gets no event for what it stores itself.
      await page.evaluate(`localStorage["eff-vm/v1/edit/${EXERCISE}"] = "// newer"`);
      await page.keyboard.insertText("!");
      expect(await text("#notice")).to.include("typing in a copy");
      await page.reload();
      expect([await source(), await page.isVisible("#check")]).to.eql(["// older!", true]);
      await page.click('#lesson button:text("Open the exercise")');
      expect(await source()).to.equal("// newer");
    });
  });

  it("undoes a Reset, even after a reload", async () => {
    await answer("// mine");
    await page.click("#reset");
    await page.reload();
    expect(await source()).to.equal(stub);
    await page.click("#undo-reset");
    await page.reload();
    expect([await source(), await page.isVisible("#undo-reset")]).to.eql(["// mine", false]);
  });

  it("comes back to what was last worked on in a chapter, with the theme and the type size", async () => {
    await answer("// mine");
    await page.click("#theme");
    await page.click("#larger");
    await pick("a-first-handler");
    await page.reload();
    await pick(CHAPTER);
    expect([await source(), await page.isVisible("#check")]).to.eql(["// mine", true]);
    const look = "(({ colorScheme, fontSize }) => [colorScheme, fontSize])(getComputedStyle(document.body))";
    expect(await page.evaluate(look)).to.eql(["dark", "18px"]);
  });

  describe("the file of all work", () => {
    const fileOf = (fields) =>
      JSON.stringify({ format: "eff-vm playground work", version: 1, programs: [], solved: [], ...fields });
    async function importFile(content) {
      await page.evaluate('document.getElementById("notice").textContent = ""');
      await page.setInputFiles("#import-file", {
        name: "work.json",
        mimeType: "",
        buffer: Buffer.from(content),
      });
      await page.waitForSelector('#notice:text-matches("mported|already")');
      return text("#notice");
    }

    it("takes edits, programs and ticks to an empty browser, once", async () => {
      await answer("// é 🎉");
      await page.evaluate('localStorage["eff-vm/v1/solved/a-first-handler"] = "true"');
      await page.goto(address + linkTo("// theirs"));
      await type("// discarded");
      await page.click("#reset");
      await pick("New blank program");
      await type("// own");
      const work = async () =>
        Object.entries(await stored())
          .filter(([key]) => /\/(own|edit|discarded|solved)\//.test(key))
          .sort();
      const before = await work();
      await page.click("#show-work");
      const [download] = await Promise.all([page.waitForEvent("download"), page.click("#export")]);
      const file = await readFile(await download.path());
      expect(JSON.parse(file).version).to.equal(1);
      await startAfresh();
      await page.click("#show-work");
      await Promise.all([page.waitForEvent("filechooser"), page.click("#import")]);
      expect(await importFile(file)).to.equal("Imported 3 programs and 1 tick.");
      expect(await texts("#programs option")).to.include.members(["1. A first handler ✓", "Untitled"]);
      expect(await importFile(Buffer.from(`\ufeff${file}`, "utf16le"))).to.include("here already");
      expect(await work()).to.eql(before);
    });

    it("keeps both where the file differs, and keeps work on a program that the course lacks", async () => {
      await answer("// here");
      const programs = [
        { name: EXERCISE, edit: "// there" },
        { name: "gone/exercise", edit: "// gone" },
        { name: CHAPTER, own: { title: "Named as a page", source: "// own" } },
      ];
      expect(await importFile(fileOf({ programs }))).to.include("Your own version of 1 program is unchanged");
      expect(await importFile(fileOf({ programs }))).to.include("here already");
      expect(await source()).to.equal("// here");
      await pick("4. Many resumptions: Exercise (imported)");
      expect([await source(), await page.isVisible("#check")]).to.eql(["// there", true]);
      await pick("gone/exercise");
      expect(await source()).to.equal("// gone");
      await pick("Named as a page");
      expect(await source()).to.equal("// own");
    });

    it("refuses a wrong, damaged or oversized file, and changes nothing", async () => {
      await answer("// mine");
      const before = await stored();
      const good = { name: "a-first-handler/exercise", edit: "// good" };
      const withGood = (other) => fileOf({ programs: [good, other] });
      const refused = [
        ["", "damaged"],
        ["null", "not a file that Export wrote"],
        ['{ "name": "eff-vm", "version": 1 }', "not a file that Export wrote"],
        [fileOf({ version: 2 }), "newer playground"],
        [fileOf({ solved: [1] }), "damaged"],
        [fileOf({ programs: [good] }).slice(0, -5), "damaged"],
        [Buffer.from(withGood({ name: "a", edit: "é" }), "latin1"), "damaged"],
        [withGood({ name: "a", edit: 1 }), "damaged"],
        [withGood({ name: "a", edjt: "" }), "damaged"],
        [withGood({ name: "a", own: { title: "A" } }), "damaged"],
        [withGood(null), "damaged: program 2 cannot be read"],
        [withGood({ name: "", edit: "" }), "damaged"],
        [withGood(good), "damaged"],
        [withGood({ name: "a", edit: "x".repeat(6e6) }), "no room"],
        [Buffer.alloc(20 * 2 ** 20 + 1), "over 20 MB"],
      ];
      for (const [content, reason] of refused) {
        expect(await importFile(content))
          .to.include(reason)
          .and.include("Nothing has changed");
        expect([await stored(), await own()]).to.eql([before, []]);
      }
    });
  });

  it("finds the work after the server is started again, and says what another port means", async () => {
    const servers = [];
    async function serve() {
      const server = spawn(process.execPath, ["dist/cli.js", "playground"]);
      servers.push(server);
      const said = String(await once(server.stdout, "data"));
      return { server, said, url: /http:\S+/.exec(said)[0] };
    }
    // The suite's own page may ask no other server.
    const tab = await page.context().browser().newPage();
    try {
      const first = await serve();
      await tab.goto(first.url);
      await type("// mine", tab);
      const second = await serve();
      expect(second.url).not.to.equal(first.url);
      expect(second.said).to.match(/Port 7333 is taken.*will not show here/);
      first.server.kill();
      await once(first.server, "exit");
      await tab.goto((await serve()).url);
      expect(await source(tab)).to.equal("// mine");
    } finally {
      for (const server of servers) server.kill();
      await tab.close();
    }
  });
});
