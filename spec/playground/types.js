// The editor's types on hover and type errors, in headless Chromium. SCREENSHOTS=DIR also saves pictures of them.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { createProject, outputOf, ROOT } from "../tools/project.js";
import { inChromium, linkTo } from "./support/browsers.js";

const COMMAND = [join(ROOT, "dist/cli.js"), "playground"];

const TOOLTIP = ".cm-tooltip-hover";
const UNDERLINE = ".cm-lintRange-error";
/** Longer than the editor waits for a pause in the typing, or for the pointer to rest. */
const PAUSE_MS = 900;

const JAVASCRIPT = `import { effect, fn, handle, pure, run as start } from "eff-vm";

// A remark.
const Ask = effect("Ask", ["ask"]);
const greet = fn(function* (greeting) {
  return greeting + (yield* Ask.ask("name"));
});
const total = [1, 2].length;
console.log(start(handle(Ask, greet("Hello"), { ask: (h, question) => pure(question) })));
`;

const UNHANDLED = `import { effect, gen, run, type Eff, type Effect } from "eff-vm";

interface Coin extends Effect<"Coin"> {
  flip(): Eff<boolean, Coin>;
}
const Coin = effect<Coin>("Coin", ["flip"]);

const program = gen(function* () {
  return (yield* Coin.flip()) ? Math.PI : 0;
});
run(program);
`;

const WRONG = 'const wrong: number = "one";\n';

describe("types in the playground", () => {
  let page, address, requests, crashes;
  inChromium((opened) => ({ page, address, requests, crashes } = opened));

  const open = (source, site = address) => page.goto(site + linkTo(source));
  const loads = () => requests.filter((url) => url.endsWith("/language.js")).length;
  const pause = () => page.waitForTimeout(PAUSE_MS);

  async function replaceProgram(source) {
    await page.focus(".cm-content");
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.insertText(source);
  }

  async function underlined() {
    await page.waitForSelector(UNDERLINE);
    return page.locator(UNDERLINE).allTextContents();
  }

  /** Puts the pointer on the start of the last `text` in the editor. */
  async function pointAt(text) {
    await page.mouse.move(0, 0);
    await page.waitForSelector(TOOLTIP, { state: "detached" });
    const { x, y } = await page.$eval(
      ".cm-content",
      (content, text) => {
        content.scrollIntoView({ block: "nearest" });
        const walker = content.ownerDocument.createTreeWalker(content, globalThis.NodeFilter.SHOW_TEXT);
        let offset = content.textContent.lastIndexOf(text);
        while (offset >= walker.nextNode().length) offset -= walker.currentNode.length;
        const range = content.ownerDocument.createRange();
        range.setStart(walker.currentNode, offset);
        range.setEnd(walker.currentNode, offset + 1);
        const { left, top, width, height } = range.getBoundingClientRect();
        return { x: left + width * 0.75, y: top + height / 2 };
      },
      text,
    );
    await page.mouse.move(x, y);
  }

  async function hover(text) {
    await pointAt(text);
    await page.waitForSelector(`${TOOLTIP} .cm-type-info`);
    return page.textContent(TOOLTIP);
  }

  /** Keeps language.js from the page until the function that this gives is called. */
  async function delayLoading() {
    let release;
    const released = new Promise((resolve) => (release = resolve));
    await page.route("**/language.js", (route) => released.then(() => route.continue()));
    return release;
  }

  function writtenSite() {
    const project = createProject({});
    outputOf(project, ...COMMAND, "--out", "site");
    return { directory: join(project, "site"), url: pathToFileURL(join(project, "site/index.html")).href };
  }

  it("loads nothing for JavaScript until the pointer rests on code, and then loads once", async () => {
    await open(JAVASCRIPT);
    await pointAt("remark");
    await pause();
    expect(loads()).to.equal(0);
    expect(await hover("total")).to.equal("const total: number");
    expect(await hover("handle")).to.match(/^handle</);
    expect(loads()).to.equal(1);
  });

  it("takes no JavaScript for TypeScript, even with a slip in it", async () => {
    const course = [
      ...readFileSync(join(ROOT, "docs/tutorial.md"), "utf8").matchAll(/^```js.*\n([^]*?)^```/gm),
    ];
    expect(course).not.to.have.length(0);
    // It comes by a link, since the browser takes a minute to type so much.
    await open(course.map(([, program]) => program).join("\n"));
    await pause();
    expect(loads(), "the course").to.equal(0);
    for (const source of [
      "const type = { as: 1, readonly: a < b, declare: c ? (d) : !e }; export * as all from 'x';",
      JAVASCRIPT.replace("{ ask:", "ask:"),
    ]) {
      await replaceProgram(source);
      await pause();
      expect(loads(), source.slice(0, 80)).to.equal(0);
    }
  });

  it("finds no errors in JavaScript, even once TypeScript is loaded", async () => {
    await open(JAVASCRIPT + WRONG);
    expect(await underlined()).to.include.members(['"ask"', "wrong"]);
    await page.focus(".cm-content");
    await page.keyboard.press("ControlOrMeta+End");
    await page.keyboard.press("Shift+ArrowUp");
    await page.keyboard.press("Backspace");
    await page.waitForSelector(UNDERLINE, { state: "detached" });
    expect(await hover("total")).to.equal("const total: number");
    expect(await page.locator(UNDERLINE).count()).to.equal(0);
  });

  it("checks a program that has any one piece of type syntax", async () => {
    await open("");
    for (const [index, syntax] of [
      "let a: 1;",
      "1 as 1;",
      "1 satisfies 1;",
      "[1][0]!;",
      "<1>1;",
      "new Set<1>();",
      "function f<T>() {}",
      "function f(a?) {}",
      "type T = 1;",
      "interface I {}",
      "enum E {}",
      "class C { private a = 1; }",
      'import type { Eff } from "eff-vm";',
      'import { type Eff } from "eff-vm";',
    ].entries()) {
      await replaceProgram(`${syntax}\nmissing${index};`);
      await page.waitForSelector(`${UNDERLINE}:text-is("missing${index}")`);
      expect(await underlined(), syntax).to.include(`missing${index}`);
    }
  });

  it("shows an unhandled effect at its run, until it is gone", async () => {
    await open(UNHANDLED);
    expect(await underlined()).to.deep.equal(["program"]);
    expect(await hover("program")).to.match(
      /'Eff<number, Coin>' is not assignable to [^]*Coin has no handler[^]*const program: Eff<number, Coin>/,
    );
    await replaceProgram(
      UNHANDLED.replace("gen, run", "gen, interpret, pure, run").replace(
        "run(program)",
        "const result = run(interpret(Coin, program, { flip: () => pure(true) }))",
      ),
    );
    await pause();
    // Answers come in order, so the check has ended before this one.
    expect(await hover("result")).to.equal("const result: number");
    expect(await page.locator(UNDERLINE).count()).to.equal(0);
  });

  it("knows every entry, ES2023, a worker's globals and top-level await, and no more", async () => {
    await open(`import * as main from "eff-vm";
import * as control from "eff-vm/control";
import * as concurrent from "eff-vm/concurrent";
import * as processes from "eff-vm/process";
import * as trace from "eff-vm/trace";
[main.absent1, control.absent2, concurrent.absent3, processes.absent4, trace.absent5];
const signal: AbortSignal = new AbortController().signal;
await new Promise((resolve) => setTimeout(resolve, [1].findLast((n) => n > 0)));
console.log(signal.aborted, document);
`);
    expect(await underlined()).to.deep.equal([
      "absent1",
      "absent2",
      "absent3",
      "absent4",
      "absent5",
      "document",
    ]);
  });

  it("shows doc comments, and markup in them as text", async () => {
    const markup = "<b id=injected>bold</b>";
    await open(`import { run } from "eff-vm";\n/** ${markup} */\nconst marked: "<i id=injected>" = 1;\nrun;`);
    expect(await hover("run")).to.include("Runs a computation whose effects are all handled");
    await underlined();
    expect(await hover("marked"))
      .to.include(markup)
      .and.include(`type '"<i id=injected>"'`);
    expect(await page.locator("#injected").count()).to.equal(0);
  });

  it("drops answers about a program that has since been edited", async () => {
    const release = await delayLoading();
    await open(WRONG);
    await pointAt("wrong");
    await pause();
    expect(loads()).to.equal(1);
    await page.evaluate(`window.shown = new Set();
      new MutationObserver(() => {
        for (const each of document.querySelectorAll("${UNDERLINE}, ${TOOLTIP}")) shown.add(each.textContent);
      }).observe(document.body, { childList: true, subtree: true })`);
    await replaceProgram('const right: string = "one";\nmissing;');
    release();
    await underlined();
    const shown = await page.evaluate("[...shown]");
    expect(shown.filter((text) => text !== "const right: string")).to.deep.equal(["missing"]);
  });

  it("opens no tooltip once the pointer has left", async () => {
    const release = await delayLoading();
    await open(WRONG);
    await pointAt("wrong");
    await pause();
    await page.mouse.move(0, 0);
    release();
    await underlined();
    await pause();
    expect(await page.locator(TOOLTIP).count()).to.equal(0);
  });

  it("says so if the worker fails", async () => {
    const body = 'var LANGUAGE_WORKER_SOURCE = "onmessage = () => reportError(new Error(`Out of order`))";';
    await page.route("**/language.js", (route) => route.fulfill({ contentType: "text/javascript", body }));
    await open(JAVASCRIPT);
    expect(await hover("total")).to.match(/^Types are not available: TypeScript failed.*Out of order/);
    expect(crashes.splice(0).filter((message) => message !== "Out of order")).to.eql([]);
  });

  it("works from a file, in a site written by --out", async () => {
    await open(UNHANDLED, writtenSite().url);
    expect(await underlined()).to.deep.equal(["program"]);
    expect(await hover("flip")).to.include("Coin.flip(): Eff<boolean, Coin>");
  });

  it("edits and runs without language.js, says so, and tries again", async () => {
    const { directory, url } = writtenSite();
    rmSync(join(directory, "language.js"));
    await open(WRONG, url);
    expect(await hover("wrong")).to.equal("Types are not available: language.js could not be loaded.");
    await replaceProgram('const word: string = "ran";\nconsole.log(word + word);');
    await page.keyboard.press("ControlOrMeta+Enter");
    await page.getByText("ranran").first().waitFor({ state: "attached" });
    outputOf(directory, ...COMMAND, "--out", ".");
    expect(await hover("word")).to.equal("const word: string");
  });

  for (const width of [1280, 390]) {
    it(`keeps tooltips whole on a screen ${width} px wide, in light and dark`, async () => {
      await page.setViewportSize({ width, height: 800 });
      await open(UNHANDLED);
      await page.click("#text");
      await underlined();
      const backgrounds = new Set();
      for (const colorScheme of ["light", "dark"]) {
        await page.emulateMedia({ colorScheme });
        for (const word of ["effect", "program"]) {
          await hover(word);
          await page.waitForFunction(`document.querySelector("${TOOLTIP}").getBoundingClientRect().top >= 0`);
          const { corners, background } = await page.$eval(TOOLTIP, (tooltip) => {
            const { left, right, top, bottom } = tooltip.getBoundingClientRect();
            const isSeen = (x, y) => tooltip.contains(tooltip.ownerDocument.elementFromPoint(x, y));
            return {
              corners: [isSeen(left + 4, top + 4), isSeen(right - 4, bottom - 4)],
              background: globalThis.getComputedStyle(tooltip).backgroundColor,
            };
          });
          expect(corners, word).to.deep.equal([true, true]);
          backgrounds.add(background);
          if (process.env.SCREENSHOTS)
            await page.screenshot({
              path: join(process.env.SCREENSHOTS, `${word}-${colorScheme}-${width}.png`),
            });
        }
      }
      expect(backgrounds.size).to.equal(2);
    });
  }
});
