import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { blocks, figure, table } from "../harness/markdown.js";
import { select } from "../harness/options.js";
import { benchDir } from "../harness/paths.js";
import { median } from "../harness/statistics.js";

const ROUNDS = { large: 20_000, medium: 10_000, quick: 5000, small: 500 };
const BROWSERS = [{ name: "chromium" }, { name: "firefox" }];

/** The library falls back on `setTimeout(0)` in a page that has no `MessageChannel`. */
const WAYS = [
  { name: "message", prelude: "" },
  { name: "setTimeout", prelude: "delete globalThis.MessageChannel;" },
];

export const browserSuite = {
  name: "browser",
  about: "what yielding to the event loop costs a busy fiber, in Chromium and Firefox",
  measure,
  report,
};

async function measure({ only, systems, size, repeat }) {
  const { build } = await import("esbuild");
  const entryPoints = [join(benchDir, "browser/page.js")];
  const { outputFiles } = await build({ entryPoints, bundle: true, write: false });
  const ways = select("system", WAYS, systems);
  const results = [];
  for (const { name } of select("browser", BROWSERS, only)) {
    const browser = await launch(name);
    try {
      const version = await browser.version();
      const page = await browser.newPage();
      for (let turn = 0; turn < repeat; turn++)
        for (const way of ways) {
          const result = await measurePage(page, way.prelude + outputFiles[0].text, ROUNDS[size]);
          const status = result.answer === result.expected ? "ok" : "failed";
          results.push({ version, way: way.name, status, ...result });
        }
    } finally {
      await browser.close();
    }
  }
  return { results };
}

async function launch(name) {
  const { default: puppeteer } = await import("puppeteer-core");
  const { findChromium, findFirefox, OFFLINE } = await import("../../spec/playground/support/browsers.js");
  return puppeteer.launch(
    name === "firefox"
      ? { browser: "firefox", executablePath: findFirefox() }
      : { executablePath: findChromium(), args: [...OFFLINE, "--no-sandbox"] },
  );
}

async function measurePage(page, script, rounds) {
  await page.goto("about:blank");
  await page.addScriptTag({ content: script });
  let isOver = false;
  const measuring = page.evaluate(`measure(${rounds})`).finally(() => (isOver = true));
  const type = async () => {
    while (!isOver) await Promise.all([page.keyboard.press("a"), delay(100)]);
  };
  const [result] = await Promise.all([measuring, type()]);
  return result;
}

function report({ results, options }) {
  const groups = new Map();
  for (const result of results) {
    const key = `${result.version} ${result.way}`;
    groups.set(key, [...(groups.get(key) ?? []), result]);
  }
  const rows = [...groups.values()].map((runs) => {
    const of = (f) => (runs.every(({ status }) => status === "ok") ? figure(median(runs.map(f))) : "wrong");
    const rates = ["timers", "frames", "keys"].map((what) => of((run) => (1000 * run[what]) / run.ms));
    return [runs[0].version, runs[0].way, of(({ plainMs, ms }) => plainMs / ms), ...rates];
  });
  return blocks(
    "## In a browser",
    `The speed of a busy fiber over that of a plain loop in the same page, as a median of ${options.repeat}. The other ` +
      "columns count what the page served each second: an interval of 10 ms, frames, and a key pressed every 100 ms.",
    table(["browser", "yields by", "fiber v plain", "timers", "frames", "keys"], rows, 2),
  );
}
