// Follows the recipes of docs/building.md, with the very text of that page.
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect } from "chai";
import { chromium } from "playwright-core";
import { findChromium, OFFLINE } from "../../playground/support/browsers.js";
import { createProject, execute, IMPORT, outputOf, REGISTER, ROOT, SUMS } from "../project.js";

const page = readFileSync(join(ROOT, "docs/building.md"), "utf8");
const blocks = (language) =>
  [...page.matchAll(new RegExp("^```" + language + "\n([^]*?)^```$", "gm"))].map(([, text]) => text);

function succeed(folder, command, ...args) {
  const { status, stdout, stderr } = execute(command, folder, ...args);
  expect(status, stdout + stderr).to.equal(0);
}

describe("the recipes for compiling ahead of time", function () {
  this.timeout(120_000);

  it("publishes a library that can be resumed many times, with or without the loader", () => {
    const [manifest, tsconfig] = blocks("json");
    const library = createProject({
      "package.json": manifest,
      "tsconfig.json": tsconfig,
      "src/index.ts": `import { gen, NonDet } from "eff-vm";
        export const roll = gen(function* () {
          return (yield* NonDet.choose([1, 2])) + (yield* NonDet.choose([10, 20]));
        });`,
    });
    const bin = join(library, "node_modules/.bin");
    mkdirSync(bin);
    symlinkSync(join(ROOT, "node_modules/typescript/bin/tsc"), join(bin, "tsc"));
    symlinkSync(join(ROOT, "dist/cli.js"), join(bin, "eff-vm"));
    succeed(library, "chmod", "+x", join(ROOT, "dist/cli.js"));
    succeed(library, "npm", "pack");
    succeed(library, "tar", "xf", "dice-1.0.0.tgz");

    const app = createProject({
      "main.js": `${IMPORT} import { roll } from "dice"; console.log(run(runNonDetAll(roll)).join());`,
    });
    cpSync(join(library, "package"), join(app, "node_modules/dice"), { recursive: true });
    expect(outputOf(app, "main.js")).to.equal(SUMS);
    expect(outputOf(app, ...REGISTER, "main.js")).to.equal(SUMS);
  });

  it("compiles the scripts of a page in the browser", async () => {
    const site = createProject({ "index.html": blocks("html")[0] });
    symlinkSync(join(ROOT, "dist"), join(site, "eff-vm"), "junction");
    const server = createServer(({ url }, response) => {
      const file = join(site, url);
      if (!existsSync(file)) return response.writeHead(404).end();
      response.setHeader("content-type", url.endsWith(".js") ? "text/javascript" : "text/html");
      response.end(readFileSync(file));
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    const browser = await chromium.launch({ executablePath: findChromium(), args: OFFLINE });
    try {
      const tab = await browser.newPage();
      const crash = once(tab, "pageerror").then(([error]) => error.message);
      await tab.goto(`http://127.0.0.1:${server.address().port}/index.html`);
      const shown = tab.waitForFunction("document.body.innerText").then((text) => text.jsonValue());
      expect(await Promise.race([shown, crash])).to.equal(SUMS.replaceAll(",", " "));
    } finally {
      await browser.close();
      server.close();
    }
  });
});
