// The playground in headless Chromium: `npm run test:playground`. With SCREENSHOT=FILE it also saves a picture.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect } from "chai";
import { chromium } from "playwright-core";

const OFFLINE = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
];

const TOSS = `import { effect, evalState, fn, handle } from "eff-vm";
import { pure, run, state } from "eff-vm";

const Amb = effect("Amb", ["flip"]);
const Heads = state("Heads");

const toss = fn(function* (times: number) {
  for (let i = 0; i < times; i++) {
    if (yield* Amb.flip()) yield* Heads.modify((n) => n + 1);
  }
  return yield* Heads.get();
});

const bothWays = fn(function* (k) {
  const ifHeads = yield* k(true);
  const ifTails = yield* k(false);
  return [...ifHeads, ...ifTails];
});

const counted = evalState(Heads, 0, toss(2));
console.log(run(handle(Amb, counted, (n) => pure([n]), {
  flip: (h) => h.control(bothWays),
})));
`;

function findChromium() {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)),
  );
  const found = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (found === undefined)
    throw new Error("No Chromium is on the PATH. Install one, or set CHROMIUM to its file.");
  return found;
}

describe("the playground", () => {
  let server, address, browser, page, requests, crashes;

  before(async () => {
    server = spawn(process.execPath, ["dist/cli.js", "playground"], { stdio: ["ignore", "pipe", "inherit"] });
    [address] = /http:\S+/.exec(String(await once(server.stdout, "data")));
    browser = await chromium.launch({ executablePath: findChromium(), args: OFFLINE });
  });

  after(async () => {
    await browser?.close();
    server?.kill();
  });

  beforeEach(async () => {
    page = await browser.newPage({ viewport: { width: 1280, height: 800 }, colorScheme: "light" });
    [requests, crashes] = [[], []];
    page.on("request", (request) => requests.push(request.url()));
    page.on("pageerror", (error) => crashes.push(error.message));
  });

  afterEach(async () => {
    await page.close();
    expect(crashes).to.deep.equal([]);
    expect(
      requests.filter((url) => !url.startsWith(address) && !/^(blob|data|file):/.test(url)),
    ).to.deep.equal([]);
  });

  const text = (selector) => page.textContent(selector);
  const rows = (selector) =>
    page.$$eval(`${selector} .row`, (all) => all.map((row) => row.firstChild.textContent));
  const finished = () =>
    page.waitForFunction('!/^(Running|$)/.test(document.getElementById("sentence").textContent)');
  const open = (source) => page.goto(`${address}#v1/${Buffer.from(source).toString("base64url")}`);
  const runProgram = async (source) => {
    await open(source);
    await page.click("#run");
    await finished();
  };
  const press = async (key, times = 1) => {
    for (let i = 0; i < times; i++) await page.keyboard.press(key);
  };

  it("runs every program of the course", async () => {
    await page.goto(address);
    const count = await page.locator("#programs option:not([hidden])").count();
    expect(count).to.be.above(0);
    for (let index = 0; index < count; index++) {
      if (index > 0) await page.selectOption("#programs", { index });
      await finished();
      expect(await page.locator("#output .problem").allTextContents()).to.deep.equal([]);
      expect(await text("#count")).to.match(/^1 \/ \d+$/);
      expect(await text("#output")).not.to.equal("");
    }
  });

  it("works from a file, with no server", async () => {
    await page.goto(new URL("../../dist/playground/index.html", import.meta.url).href);
    await finished();
    expect(await text("#count")).to.match(/^1 \/ \d+$/);
  });

  it("lifts a slice out at a capture, and puts a copy back at a resumption", async () => {
    await runProgram(TOSS);
    expect(await text("#output")).to.equal("[2, 1, 1, 0]\n");
    const slice = ["toss", "#2 Heads", "map", "#1 Amb"];
    await press("ArrowRight", 3);
    expect([await rows("#stack"), await rows("#shelf")]).to.deep.equal([[...slice, "run"], []]);
    expect(await text(".current-line")).to.include("Amb.flip()");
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

    if (!process.env.SCREENSHOT) return;
    await press("ArrowRight", 8);
    await page.waitForSelector(".flying", { state: "detached" });
    await page.screenshot({ path: process.env.SCREENSHOT });
  });

  it("steps, scrubs, plays and jumps to a branch", async () => {
    await runProgram(TOSS);
    const step = async () => parseInt(await text("#count"));
    await press("End");
    expect(await text("#sentence")).to.include("[2, 1, 1, 0]");
    const last = await step();
    await press("ArrowLeft");
    expect(await step()).to.equal(last - 1);
    await page.fill("#scrubber", "7");
    await page.click("#back");
    expect(await step()).to.equal(6);
    await page.click('#tree button:has-text("k3(false)")');
    expect(await text("#sentence")).to.match(/^k3\(false\)/);
    expect(await text("#tree [aria-current]")).to.equal("k3(false) → 0");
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
    expect(await text("#output")).to.include("edited");
  });

  const endless = {
    "a plain loop": ["for (;;);", /Stopped after 5 seconds/],
    "a loop of operations": [TOSS.replace("i < times", "true"), /Stopped after 3000 steps/],
    "a loop of output": ["for (;;) try { console.log(1); } catch {}", /Stopped after 1000 lines/],
  };
  for (const [name, [source, message]] of Object.entries(endless)) {
    it(`stops ${name} that has no end, and stays alive`, async () => {
      await runProgram(source);
      expect(await text("#output .problem")).to.match(message);
      await page.selectOption("#programs", { index: 0 });
      await finished();
      expect(await page.locator("#output .problem").count()).to.equal(0);
    });
  }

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
    for (const place of ["#stack", "#shelf", "#sentence", "#targets", "#tree", "#output"])
      expect(await text(place), place).to.include(markup);
    expect(await page.locator("#injected").count()).to.equal(0);
  });

  it("opens a link of format 1 without running it, and makes the same link again", async () => {
    const fragment = "#v1/Y29uc29sZS5sb2coIsOpIOKGkiDwn46JPz8iKTs";
    let workers = 0;
    page.on("worker", () => workers++);
    await page.goto(address + fragment);
    expect(await text(".cm-content")).to.equal('console.log("é → 🎉??");');
    expect(await text("#sentence")).to.include("came from a link");
    await page.evaluate('history.replaceState(null, "", "/")');
    await page.click("#share");
    await page.waitForSelector("#notice:not(:empty)");
    expect([page.url(), workers, await text("#output")]).to.deep.equal([address + fragment, 0, ""]);
    await page.click("#run");
    await page.waitForSelector("#output div");
    expect([await text("#output"), workers]).to.deep.equal(["é → 🎉??\n", 1]);
  });

  it("says so if a link is damaged, or of a later format", async () => {
    await page.goto(`${address}#v1/_`);
    expect(await text("#sentence")).to.include("damaged");
    await page.goto("about:blank");
    await page.goto(`${address}#v2/abcd`);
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
