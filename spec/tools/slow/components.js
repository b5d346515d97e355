// Vue and Svelte need a later Node than this package does, so scripts/check-tools.sh runs this file on Node 24.
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import effVm from "eff-vm/plugin";
import * as esbuild from "esbuild";
import { rollup } from "rollup";
import { createProject, IMPORT, installCopy, node, outputOf, ROOT, sums, SUMS } from "../project.js";
import { launchBrowser, LOOPBACK, titleFrom } from "./browser.js";
import { cached, link, NODE_24, reportOf } from "./cache.js";

const require = createRequire(cached("components", "any.js"));
const load = (name) => import(pathToFileURL(require.resolve(name)));
const [vite, { default: vue }, { svelte }] = await Promise.all(
  ["vite", "@vitejs/plugin-vue", "@sveltejs/vite-plugin-svelte"].map(load),
);

const TYPED = sums(": number");
/** The same with runes in the generator, one of them made between its resumptions. */
const withRunes = (type = "") => `run(runNonDetAll(gen(function* () {
  const first${type} = yield* NonDet.choose([1, 2]);
  const second = yield* NonDet.choose([10, 20]);
  let n = $state(0);
  n = first;
  const sum = $derived(n + second);
  return $state.snapshot(sum);
}))).join()`;
const STYLE = '<style>p::after { content: "function* () { yield* eff-vm }"; }</style>';

/** Each shows `SUMS` in a paragraph. */
const VUE = {
  "Plain.vue": `<script>${IMPORT} export default { data: () => ({ value: ${sums()} }) };</script>
    <template><p>{{ value }}</p></template>${STYLE}`,
  "Typed.vue": `<script lang="ts">${IMPORT} export default { data: () => ({ value: ${TYPED} }) };</script>
    <template><p>{{ value }}</p></template>`,
  "Setup.vue": `<script setup>${IMPORT.replace("eff-vm", "./effects.js")}
    function* pick() { return (yield* NonDet.choose([1, 2])) + (yield* NonDet.choose([10, 20])); }
    const value = run(runNonDetAll(gen(function* () { return yield* pick(); }))).join();</script>
    <template><p>{{ value }}</p></template>`,
  "Both.vue": `<script lang="ts">${IMPORT} const first: string = ${TYPED};</script>
    <script setup lang="ts">defineProps<{ a?: string }>(); const value = first && ${TYPED};</script>
    <template><p>{{ value }}</p></template>`,
};
const SVELTE = {
  "Plain.svelte": `<script>${IMPORT} const value = ${withRunes()};</script><p>{value}</p>${STYLE}`,
  "Typed.svelte": `<script lang="ts">${IMPORT} const value: string = ${withRunes(": number")};</script><p>{value}</p>`,
  "Module.svelte": `<script module>${IMPORT} const value = ${sums()};</script><p>{value}</p>`,
  "Markup.svelte": `<script>${IMPORT}</script><p>{${sums()}}</p>`,
  "UsesJs.svelte": '<script>import { value } from "./runes.svelte.js";</script><p>{value}</p>',
  "UsesTs.svelte": '<script>import { value } from "./runes.svelte.ts";</script><p>{value}</p>',
};
const listOf = (name, files) =>
  Object.keys(files)
    .map((file, index) => `import ${name}${index} from "./${file}";`)
    .join("") + `export const ${name} = [${Object.keys(files).map((_, index) => name + index)}];`;
const times = (count) => Array(count).fill(SUMS).join(" ");
const ALL = times(Object.keys({ ...VUE, ...SVELTE }).length);

/** The script starts at line 4. It fails at line 8, column 3. */
const failing = (open, statement) => `<!-- <script>not this</script> -->
<template></template>
${open}
${IMPORT}
run(runNonDetAll(gen(function* () {
  const n = yield* NonDet.choose([1, 2]);
  if (n === 1) return n;
  ${statement};
})));
</script>`;
const OPENINGS = {
  "Js.vue": "<script setup>",
  "Ts.vue": '<script setup lang="ts" generic="T extends Array<string>">',
  "Js.svelte": "<script>",
  "Ts.svelte": '<script lang="ts">',
};
const failures = (prefix, statement) =>
  Object.fromEntries(
    Object.entries(OPENINGS).map(([name, open]) => [prefix + name, failing(open, statement)]),
  );

const FILES = {
  ...VUE,
  ...SVELTE,
  ...failures("Refused", 'eval("n")'),
  ...failures("Throws", 'throw new Error("second branch")'),
  ...failures("Drops", "NonDet.choose([3])"),
  "RefusedMarkup.svelte": `<script>${IMPORT}</script>{run(gen(function* () { yield* NonDet.choose(eval("[]")); }))}`,
  "refused.html": failing('<script type="module">', 'eval("n")'),
  "package.json": '{ "type": "module", "dependencies": { "eff-vm": "*", "svelte": "*", "vue": "*" } }',
  "effects.js": 'export * from "eff-vm";',
  "runes.svelte.js": `${IMPORT} export const value = ${withRunes()};`,
  "runes.svelte.ts": `${IMPORT} export const value: string = ${withRunes(": number")};`,
  "plain.js": `${IMPORT} export const value = ${sums()};`,
  "vues.js": listOf("vues", VUE),
  "sveltes.js": listOf("sveltes", SVELTE),
  "render.js": `import { createSSRApp } from "vue"; import { renderToString } from "vue/server-renderer";
    import { render } from "svelte/server";
    export const html = (each) => (typeof each === "function" ? render(each).body : renderToString(createSSRApp(each)));
    export const shown = async (all) => (await Promise.all(all.map(html))).map((text) => /<p.*?>(.*?)</.exec(text)[1]).join(" ");`,
  "server.js": `import { vues } from "./vues.js"; import { sveltes } from "./sveltes.js"; import { shown } from "./render.js";
    export const text = await shown([...vues, ...sveltes]);`,
  "texts.js": `export { default as vue } from "./Plain.vue?raw"; export { default as svelte } from "./Plain.svelte?raw";
    export { default as script } from "./plain.js?raw"; export { default as url } from "./plain.js?url";`,
  "worker.js": 'import { value } from "./runes.svelte.ts"; postMessage(value);',
  "index.html": `<body><script type="module">${IMPORT}
    import { createApp } from "vue"; import { mount } from "svelte";
    import { vues } from "./vues.js"; import { sveltes } from "./sveltes.js"; import "./start.js";
    const place = () => document.body.appendChild(document.createElement("div"));
    for (const each of vues) createApp(each).mount(place());
    for (const each of sveltes) mount(each, { target: place() });
    const paragraphs = [...document.querySelectorAll("p")];
    const shown = [...paragraphs.map((p) => p.textContent), ${sums()}];
    fromWorker.then((value) => (document.title = [...shown, value, getComputedStyle(paragraphs[0], "::after").content].join(" ")));
    </script></body>`,
  "start.js": `const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
    globalThis.fromWorker = new Promise((resolve) => (worker.onmessage = worker.onerror = (e) => resolve(e.data ?? e.message)));`,
};
const TITLE = `${ALL} ${times(2)} "function* () { yield* eff-vm }"`;

const projectWith = (files) => installCopy(link(createProject(files), "components", "vue", "svelte"));

const ORDERS = {
  before: (ours, theirs) => [ours, ...theirs],
  after: (ours, theirs) => [...theirs, ours],
};

for (const [order, arrange] of Object.entries(ORDERS)) {
  describe(`components under Vite, with the plugin ${order} those of the frameworks`, function () {
    this.timeout(120_000);
    let browser, root;
    const config = (more, options) => ({
      root,
      configFile: false,
      logLevel: "silent",
      plugins: arrange(effVm.vite(options), [vue(), svelte({ configFile: false })]),
      worker: { plugins: () => [svelte({ configFile: false })] },
      server: { ...LOOPBACK, fs: { strict: false } },
      preview: LOOPBACK,
      ...more,
    });
    // Vite sets the variable, and the frameworks read it.
    const environment = process.env.NODE_ENV;
    beforeEach(() => delete process.env.NODE_ENV);
    before(async () => {
      browser = await launchBrowser();
      root = projectWith(FILES);
    });
    after(async () => {
      if (environment) process.env.NODE_ENV = environment;
      await browser?.close();
    });
    const buildFor = (entry, sourcemap = false) =>
      vite.build(config({ build: { ssr: entry, outDir: "out", sourcemap } }));
    async function withServer(use, options) {
      const optimizeDeps = { noDiscovery: true };
      const server = await vite.createServer(
        config({ optimizeDeps, server: { middlewareMode: true, ws: false } }, options),
      );
      try {
        await use(server);
      } finally {
        await server.close();
      }
    }

    it("resume many times in a build, as do a page's own script and a worker", async () => {
      await vite.build(config());
      expect(await titleFrom(browser, await vite.preview(config()))).to.equal(TITLE);
    });

    it("are scanned for their dependencies", async () => {
      const files = {
        "package.json": FILES["package.json"],
        "index.html": '<script type="module">import "./App.svelte";</script>',
        "App.svelte": '<script>import { one } from "dependency"; let n = $state(one);</script><p>{n}</p>',
        "node_modules/dependency/index.js": "exports.one = 1;",
      };
      const server = await vite.createServer(
        config({ root: projectWith(files), server: { middlewareMode: true, ws: false } }),
      );
      try {
        const optimizer = server.environments.client.depsOptimizer;
        await optimizer.init();
        await optimizer.scanProcessing;
        expect({ ...optimizer.metadata.discovered, ...optimizer.metadata.optimized }).to.have.property(
          "dependency",
        );
      } finally {
        await server.close();
      }
    });

    it("resume many times from the development server", async () => {
      const server = await vite.createServer(config({ optimizeDeps: { entries: ["index.html"] } }));
      expect(await titleFrom(browser, await server.listen())).to.equal(TITLE);
    });

    it("resume many times on the server, and stay as they are when imported as text", () =>
      withServer(async (server) => {
        expect((await server.ssrLoadModule("/server.js")).text).to.equal(ALL);
        expect({ ...(await server.ssrLoadModule("/texts.js")) }).to.eql({
          vue: FILES["Plain.vue"],
          svelte: FILES["Plain.svelte"],
          script: FILES["plain.js"],
          url: "/plain.js",
        });
      }));

    it("resume many times in a build for the server", async () => {
      await buildFor("server.js");
      expect(
        outputOf(root, "-e", 'import("./out/server.js").then(({ text }) => console.log(text))'),
      ).to.equal(ALL);
    });

    it("fail with the place of what cannot be compiled", async () => {
      const messageOf = (promise) => promise.then(String, ({ message }) => message);
      await withServer(async (server) => {
        for (const name of Object.keys(OPENINGS))
          expect(await messageOf(server.transformRequest(`/Refused${name}`))).to.include(
            `Refused${name}:8:3: A direct`,
          );
        expect(await messageOf(server.transformRequest("/RefusedMarkup.svelte"))).to.match(
          /RefusedMarkup\.svelte: A generator in this file cannot be compiled\. A direct/,
        );
      });
      for (const name of Object.keys(OPENINGS))
        expect(await messageOf(buildFor(`Refused${name}`))).to.include(`Refused${name}:8:3: A direct`);
      const page = vite.build(config({ build: { rollupOptions: { input: join(root, "refused.html") } } }));
      expect(await messageOf(page)).to.include("refused.html:8:3: A direct");
    });

    it("have source maps", async () => {
      for (const name of Object.keys(OPENINGS)) {
        await buildFor(`Throws${name}`, true);
        const script = `const { default: it } = await import("./out/Throws${name.replace(/\..*/, ".js")}");
          await (await import("./render.js")).html(it);`;
        const { stderr } = node(root, "--enable-source-maps", "--input-type=module", "-e", script);
        expect(stderr).to.match(new RegExp(`Error: second branch\\n.*Throws${name}:8:9`));
      }
    });

    it("do not pass off the lines of a framework's output as their own, in a build with no maps", async () => {
      for (const name of Object.keys(OPENINGS)) {
        const { output } = await buildFor(`Throws${name}`);
        const places = output[0].code.match(/Throws[\w.]+:\d+/g);
        expect(places, name).to.not.be.empty;
        for (const place of places) expect(place).to.match(/(\.js:\d+|\.(vue|svelte):[56])$/);
      }
    });

    it("have their own lines in warnings and traces", () =>
      withServer(
        async (server) => {
          for (const name of Object.keys(OPENINGS))
            expect((await server.transformRequest(`/Drops${name}`)).code).to.include(`Drops${name}:8:3"`);
        },
        { warnings: true },
      ));
  });
}

describe("components", function () {
  this.timeout(120_000);

  it("resume many times under Vitest", () => {
    const files = {
      ...FILES,
      "vitest.config.js": `import effVm from "eff-vm/plugin";
        import vue from "${pathToFileURL(require.resolve("@vitejs/plugin-vue"))}";
        import { svelte } from "${pathToFileURL(require.resolve("@sveltejs/vite-plugin-svelte"))}";
        export default { plugins: [effVm.vite(), vue(), svelte()] };`,
      "one.svelte.test.ts": `${IMPORT} import { expect, test, vi } from "vitest"; import { text } from "./server.js";
        vi.mock("./plain.js", () => ({}));
        test("resumes", () => expect([text, ${withRunes(": number")}]).toEqual(["${ALL}", "${SUMS}"]));`,
    };
    const project = link(projectWith(files), "vitest", "vitest");
    expect(reportOf(0, NODE_24, project, cached("vitest", "vitest", "vitest.mjs"), "run")).to.include(
      "1 passed",
    );
  });

  const SHOWS_VUES = `import { createSSRApp } from "vue"; import { renderToString } from "vue/server-renderer";
    import { vues } from "./vues.js";
    for (const each of vues) console.log((await renderToString(createSSRApp(each))).replace(/<.*?>/g, ""));`;

  it("resume many times under webpack with vue-loader, which leaves an asset as it is", async () => {
    const compilerOptions = { target: "es2022", module: "preserve", sourceMap: true, types: [] };
    const project = projectWith({
      ...FILES,
      "tsconfig.json": JSON.stringify({ compilerOptions }),
      "main.js": `${SHOWS_VUES} import text from "./plain.js?text"; console.log(text);`,
    });
    const build = (entry) =>
      new Promise((resolve, reject) => {
        const config = {
          mode: "development",
          target: "node",
          context: project,
          entry,
          output: { path: join(project, "out"), filename: "app.cjs" },
          devtool: "source-map",
          externals: [/^vue($|\/)/],
          externalsType: "commonjs",
          module: {
            rules: [
              { test: /\.vue$/, loader: require.resolve("vue-loader") },
              { test: /\.css$/, type: "asset/source" },
              { resourceQuery: "?text", type: "asset/source" },
              {
                test: /\.ts$/,
                loader: join(ROOT, "node_modules", "ts-loader"),
                options: { transpileOnly: true, appendTsSuffixTo: [/\.vue$/] },
              },
            ],
          },
          plugins: [effVm.webpack(), new (require("vue-loader").VueLoaderPlugin)()],
        };
        require("webpack")(config, (error, stats) =>
          error ? reject(error) : resolve(stats.toString("errors-only")),
        );
      });
    expect(await build("./main.js")).to.equal("");
    expect(outputOf(project, "out/app.cjs").split("\n")).to.eql([...times(4).split(" "), FILES["plain.js"]]);
    expect(await build("./RefusedTs.vue")).to.include("RefusedTs.vue:8:3: A direct");
  });

  it("resume many times under Rollup, with the plugin first", async () => {
    const project = projectWith({
      ...FILES,
      "main.js": `import { render } from "svelte/server"; import Plain from "./Plain.svelte";
        import { value } from "./runes.svelte.js"; console.log(render(Plain).body.replace(/<.*?>/g, ""), value);`,
    });
    const { default: rollupSvelte } = await load("rollup-plugin-svelte");
    const plugins = [
      effVm.rollup(),
      rollupSvelte({ emitCss: false, compilerOptions: { generate: "server" } }),
    ];
    const input = join(project, "main.js");
    const bundle = await rollup({ input, external: /^(eff-vm|svelte)/, plugins, logLevel: "silent" });
    await bundle.write({ file: join(project, "out", "app.mjs") });
    expect(outputOf(project, "out/app.mjs")).to.equal(times(2));
  });

  it("leave esbuild a module with runes for Svelte's plugin, but not one without", async () => {
    const project = projectWith({ ...FILES, "none.svelte.js": `${IMPORT} console.log(${sums()});` });
    const settings = { absWorkingDir: project, outdir: "out", plugins: [effVm.esbuild()] };
    const { outputFiles } = await esbuild.build({
      ...settings,
      entryPoints: ["runes.svelte.js"],
      write: false,
    });
    expect(outputFiles[0].text).to.include("let n = $state(0)");
    await esbuild.build({ ...settings, entryPoints: ["none.svelte.js"] });
    expect(outputOf(project, "out/none.svelte.js")).to.equal(SUMS);
  });
});
