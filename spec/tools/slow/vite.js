import { expect } from "chai";
import effVm from "eff-vm/plugin";
import * as vite from "vite";
import { createProject, EVERYDAY, EVERYDAY_VALUES, IMPORT, installCopy, sums, SUMS } from "../project.js";
import { launchBrowser, LOOPBACK, titleFrom } from "./browser.js";
import { cached, link, NODE_24, reportOf } from "./cache.js";

const PACKAGE = { "package.json": '{ "type": "module", "dependencies": { "eff-vm": "*", "sums": "*" } }' };

describe("a page and its web worker, under Vite", () => {
  let browser, config;
  before(async () => {
    browser = await launchBrowser();
    const files = {
      ...EVERYDAY,
      ...PACKAGE,
      "index.html": '<script type="module" src="/page.ts"></script>',
      "page.ts": `import { values } from "./values";
        const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
        worker.onerror = ({ message }) => (document.title = "failed: " + message);
        worker.onmessage = ({ data }) => (document.title = values + " and " + data);`,
      "worker.ts": 'import { values } from "./values"; postMessage(values);',
    };
    const root = installCopy(createProject(files));
    config = () => ({
      root,
      configFile: false,
      logLevel: "silent",
      plugins: [effVm.vite()],
      server: LOOPBACK,
      preview: LOOPBACK,
    });
  });
  after(() => browser?.close());

  it("resume many times in a build", async () => {
    await vite.build(config());
    expect(await titleFrom(browser, await vite.preview(config()))).to.equal(
      `${EVERYDAY_VALUES} and ${EVERYDAY_VALUES}`,
    );
  });

  it("are told to add the plugin if it is missing", async () => {
    const without = { ...config(), plugins: [] };
    await vite.build(without);
    const message = await titleFrom(browser, await vite.preview(without));
    expect(message).to.include("no compiler is loaded. Add eff-vm/plugin to your bundler.");
  });

  it("resume many times from the development server, which pre-bundles packages", async () => {
    const server = await vite.createServer(config());
    expect(await titleFrom(browser, await server.listen())).to.equal(
      `${EVERYDAY_VALUES} and ${EVERYDAY_VALUES}`,
    );
  });
});

describe("Vitest", () => {
  it("runs tests that resume many times", () => {
    const files = {
      ...EVERYDAY,
      ...PACKAGE,
      "vitest.config.js": 'import effVm from "eff-vm/plugin"; export default { plugins: [effVm.vite()] };',
      "one.test.ts": `${IMPORT} import { expect, test } from "vitest"; import { values } from "./values";
        test("resumes", () => expect([values, ${sums(": number")}]).toEqual(["${EVERYDAY_VALUES}", "${SUMS}"]));`,
    };
    const project = installCopy(link(createProject(files), "vitest", "vitest"));
    expect(reportOf(0, NODE_24, project, cached("vitest", "vitest", "vitest.mjs"), "run")).to.include(
      "1 passed",
    );
  });
});
