// The playground in headless Chromium: `npm run test:playground`.
import { expect } from "chai";
import { inChromium } from "./support/browsers.js";
import { COINS, TOSS } from "./support/programs.js";

describe("the playground", () => {
  let page, address;
  const { text, finished, open, runProgram, press, step } = inChromium(
    (opened) => ({ page, address } = opened),
  );
  const rows = (selector) =>
    page.$$eval(`${selector} .row`, (all) => all.map((row) => row.firstChild.textContent));

  it("works from a file, with no server", async () => {
    await page.goto(new URL("../../dist/playground/index.html", import.meta.url).href);
    await finished();
    expect(await text("#count")).to.match(/^1 \/ \d+$/);
  });

  it("lifts a slice out at a capture, and puts a copy back at a resumption", async () => {
    await runProgram(TOSS);
    await press("End");
    expect(await text("#output")).to.equal("[2, 1, 1, 0]\n");
    await press("Home");
    const slice = ["toss", "#2 Heads", "library", "#1 Amb"];
    await press("ArrowRight", 3);
    expect([await rows("#stack"), await rows("#shelf")]).to.deep.equal([[...slice, "run"], []]);
    expect(await text(".current-line")).to.include("h.control(bothWays)");
    const colours = await page.$$eval("#stack .prompt", (all) =>
      all.map((row) => row.ownerDocument.defaultView.getComputedStyle(row).backgroundColor),
    );
    expect(new Set(colours).size).to.equal(2);

    const stepAndSeeWhatFlies = `(document.getElementById("forward").click(),
      [...document.querySelectorAll(".flying .row")].map((row) => row.firstChild.textContent))`;
    expect(await page.evaluate(stepAndSeeWhatFlies)).to.deep.equal(slice);
    expect([await rows("#stack"), await rows("#shelf")]).to.deep.equal([["run"], slice]);
    expect(await text("#sentence")).to.include("continuation k1");

    expect(await page.evaluate(stepAndSeeWhatFlies)).to.deep.equal(slice);
    expect([await rows("#stack"), await rows("#shelf")]).to.deep.equal([
      [...slice, "bothWays", "run"],
      slice,
    ]);
    expect(await text(".current-line")).to.include("k(true)");
  });

  it("steps, scrubs, plays and jumps to a branch", async () => {
    await runProgram(TOSS);
    await press("End");
    expect(await text("#sentence")).to.include("[2, 1, 1, 0]");
    const last = await step();
    await press("ArrowLeft");
    expect(await step()).to.equal(last - 1);
    await page.fill("#scrubber", "7");
    await page.click("#back");
    expect(await step()).to.equal(6);
    await press("End");
    await page.click('#tree button:has-text("k3(false)")');
    expect(await text("#sentence")).to.match(/^k3\(false\)/);
    expect(await text("#tree [aria-current]")).to.equal("k3(false)");
    await press("Home");
    await page.click("#play");
    await page.waitForFunction('parseInt(document.getElementById("count").textContent) >= 3');
    await press(" ");
    expect(await text("#play")).to.equal("Play");
  });

  it("forgets the steps when the program is edited, and runs it by the keyboard", async () => {
    await runProgram(TOSS);
    await page.click(".cm-content");
    await press("Control+End");
    await page.keyboard.insertText('console.log("edited");');
    await page.waitForSelector("#stack .row", { state: "detached" });
    await press("Control+Enter");
    await page.waitForSelector("#stack .row");
    await press("End");
    expect(await text("#output")).to.include("edited");
  });

  const endless = {
    "a plain loop": ["for (;;);", /^$/],
    "a loop of operations": [TOSS.replace("i < times", "true"), /^$|steps are kept/],
    "a loop of output": ["for (;;) try { console.log(1); } catch {}", /Only the first 5000 lines are kept/],
  };
  for (const [name, [source, output]] of Object.entries(endless)) {
    it(`can stop ${name} that has no end, and stays alive`, async () => {
      await open(source);
      await page.click("#run");
      await page.waitForTimeout(3000);
      await page.click("#stop");
      await finished();
      await press("End");
      expect(await text("#notice")).to.equal("Stopped, before the program had ended.");
      expect(await text("#output")).to.match(output);
      await page.selectOption("#programs", { index: 1 });
      await finished();
      expect([await step(), await page.locator("#output .problem").count()]).to.deep.equal([1, 0]);
    });
  }

  it("stops a program at the time limit, and offers to run it with none", async () => {
    await page.clock.install();
    await open("console.log('begun'); for (;;);");
    await page.click("#run");
    while (await page.isHidden("#run-on")) await page.clock.runFor(10_000);
    expect(await text("#notice")).to.equal("Stopped after 30 seconds, before the program had ended.");
    await page.click("#run-on");
    await page.waitForTimeout(2000);
    await page.clock.runFor(100_000);
    expect(await text("#sentence")).to.equal("Running…");
  });

  it("shows a syntax error at its line, and an exception with its chain", async () => {
    await runProgram(TOSS.replace("let i = 0", "let i = = 0"));
    expect(await text("#output .problem")).to.match(/^Line 8, column 16: /);
    expect(await text(".current-line")).to.include("= = 0");
    await page.goto("about:blank");
    await runProgram(TOSS.replace("return yield* Heads.get()", 'throw new RangeError("no coin")'));
    expect(await text("#output .problem")).to.match(
      /^RangeError: no coin\n +through toss\n +through the handler of Heads/,
    );
  });

  it("shows a user's markup as text", async () => {
    const markup = "<b id=injected>bold</b>";
    await runProgram(
      `${TOSS.replace('"Amb"', `"${markup}"`).replace("k(true)", `k("${markup}")`)}console.log("${markup}");`,
    );
    await press("ArrowRight", 5);
    for (const place of ["#stack", "#shelf", "#sentence", "#targets", "#tree", "#line"])
      expect(await text(place), place).to.include(markup);
    await press("End");
    expect(await text("#output")).to.include(markup);
    expect(await page.locator("#injected").count()).to.equal(0);
  });

  it("opens a link of format 1 without running it, and links to the same program in format 3", async () => {
    const fragment = "#v1/Y29uc29sZS5sb2coIsOpIOKGkiDwn46JPz8iKTs";
    let workers = 0;
    page.on("worker", () => workers++);
    await page.goto(address + fragment);
    expect(await text(".cm-content")).to.equal('console.log("é → 🎉??");');
    expect(await text("#sentence")).to.include("came from a link");
    await page.evaluate('history.replaceState(null, "", "/")');
    await page.click("#share");
    await page.waitForSelector("#notice:not(:empty)");
    expect([page.url(), workers, await text("#output")]).to.deep.equal([
      `${address}#v3/41///${fragment.slice(4)}`,
      0,
      "",
    ]);
    await page.click("#run");
    await page.waitForSelector("#output div");
    expect([await text("#output"), workers]).to.deep.equal(["é → 🎉??\n", 1]);
  });

  it("opens a link of format 2 at its step, once it is run, and links to the same step in format 3", async () => {
    const fragment = `#v2/6/${Buffer.from(TOSS).toString("base64url")}`;
    await page.goto(address + fragment);
    expect(await text("#sentence")).to.include("press Run to go to step 6");
    await page.click("#run");
    await finished();
    await page.evaluate('history.replaceState(null, "", "/")');
    await page.click("#share");
    const rest = `6//${fragment.slice(6)}`;
    expect([await step(), page.url()]).to.deep.equal([6, `${address}#v3/${rest.length}/${rest}`]);
    await page.reload();
    expect(await text("#sentence")).to.include("press Run to go to step 6");
  });

  it("runs a linked program of the course at once, beside its chapter", async () => {
    await page.goto(`${address}#v2/9/${Buffer.from(COINS).toString("base64url")}`);
    await finished();
    expect([await step(), await text("#lesson h2")]).to.deep.equal([9, "4. Many resumptions"]);
  });

  it("says so if a link is damaged, or of a later format", async () => {
    await page.goto(`${address}#v1/_`);
    expect(await text("#sentence")).to.include("damaged");
    await page.goto("about:blank");
    await page.goto(`${address}#v2/abcd`);
    expect(await text("#sentence")).to.include("damaged");
    await page.goto("about:blank");
    await page.goto(`${address}#v4/abcd`);
    expect(await text("#sentence")).to.include("newer playground");
  });

  it("has a light and a dark look, and larger text", async () => {
    await open(TOSS);
    const style = (property) => page.evaluate(`getComputedStyle(document.body).${property}`);
    const light = await style("backgroundColor");
    await page.emulateMedia({ colorScheme: "dark" });
    expect(await style("backgroundColor")).not.to.equal(light);
    await page.click("#theme");
    expect(await style("backgroundColor")).to.equal(light);
    await page.click("#larger");
    expect(await style("fontSize")).to.equal("18px");
  });
});
