import { chromium } from "playwright-core";
import { findChromium, OFFLINE } from "../../playground/support/browsers.js";

export const LOOPBACK = { host: "127.0.0.1", port: 0 };

export function launchBrowser() {
  return chromium.launch({ executablePath: findChromium(), args: OFFLINE });
}

/** The title that the page of a Vite server gives itself, or else its error. It closes the server. */
export async function titleFrom(browser, server) {
  const page = await browser.newPage();
  try {
    page.on("pageerror", ({ message }) => page.evaluate(`document.title = ${JSON.stringify(message)}`));
    await page.goto(server.resolvedUrls.local[0]);
    return await (await page.waitForFunction("document.title")).jsonValue();
  } finally {
    await page.close();
    await server.close();
  }
}
