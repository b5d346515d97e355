import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect } from "chai";
import { chromium } from "playwright-core";

export const OFFLINE = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
];

function findBrowser(variable, names) {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    names.map((name) => join(folder, name)),
  );
  const found = process.env[variable] ?? onPath.find(existsSync);
  if (found === undefined)
    throw new Error(`No ${names[0]} is on the PATH. Install one, or set ${variable} to its file.`);
  return found;
}

export const findChromium = () => findBrowser("CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]);
export const findFirefox = () => findBrowser("FIREFOX", ["firefox-esr", "firefox"]);

export const linkTo = (source) => `#v1/${Buffer.from(source).toString("base64url")}`;
export const HAS_FINISHED = '!/^(Running|$)/.test(document.getElementById("sentence").textContent)';

/** Serves the playground for the suite that calls this. The object that it gives then has the `address`. */
export function served() {
  const site = {};
  let server;
  before(async () => {
    server = spawn(process.execPath, ["dist/cli.js", "playground", "--port", "0"], {
      stdio: ["ignore", "pipe", "inherit"],
    });
    [site.address] = /http:\S+/.exec(String(await once(server.stdout, "data")));
  });
  after(() => server?.kill());
  return site;
}

/** Gives each test of the suite a fresh page in Chromium, which must not crash or ask any other server. */
export function inChromium(onPage) {
  const site = served();
  let browser, page, requests, crashes;
  before(async () => {
    browser = await chromium.launch({ executablePath: findChromium(), args: OFFLINE });
  });
  after(() => browser?.close());
  beforeEach(async () => {
    page = await browser.newPage({ viewport: { width: 1280, height: 800 }, colorScheme: "light" });
    [requests, crashes] = [[], []];
    page.on("request", (request) => requests.push(request.url()));
    page.on("pageerror", (error) => crashes.push(error.message));
    onPage({ page, address: site.address, requests, crashes });
  });
  afterEach(async () => {
    await page.close();
    expect(crashes).to.deep.equal([]);
    expect(
      requests.filter((url) => !url.startsWith(site.address) && !/^(blob|data|file):/.test(url)),
    ).to.deep.equal([]);
  });

  const finished = () => page.waitForFunction(HAS_FINISHED, null, { timeout: 60_000 });
  async function open(source) {
    await page.goto("about:blank");
    await page.goto(site.address + linkTo(source));
  }
  return {
    finished,
    open,
    text: (selector) => page.textContent(selector),
    texts: (selector) => page.locator(selector).allTextContents(),
    step: async () => parseInt(await page.textContent("#count")),
    async runProgram(source) {
      await open(source);
      await page.click("#run");
      await finished();
    },
    async press(key, times = 1) {
      for (let i = 0; i < times; i++) await page.keyboard.press(key);
    },
  };
}
