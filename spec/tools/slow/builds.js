import { join } from "node:path";
import { expect } from "chai";
import effVm from "eff-vm/plugin";
import * as esbuild from "esbuild";
import { rollup } from "rollup";
import rollupEsbuild from "rollup-plugin-esbuild";
import * as vite from "vite";
import webpack from "webpack";
import {
  createProject,
  dependent,
  IMPORT,
  node,
  refused,
  ROOT,
  sums,
  SUMS,
  throwing,
  trailing,
} from "../project.js";

const compilerOptions = { strict: true, target: "es2022", module: "preserve", sourceMap: true, types: [] };
const TSCONFIG = { "tsconfig.json": JSON.stringify({ compilerOptions }) };

const aliasIn = (project) => ({ aliased: join(project, "aliased.js") });

/** Each builds `entry` into out/app.mjs, with a source map. */
const BUNDLERS = {
  async rollup(project, entry, options) {
    const alias = { name: "alias", resolveId: (id) => aliasIn(project)[id] };
    const plugins = [effVm.rollup(options), alias, rollupEsbuild({ include: /\.ts$/ })];
    const bundle = await rollup({ input: entry, external: /^eff-vm/, plugins, logLevel: "silent" });
    await bundle.write({ file: join(project, "out", "app.mjs"), sourcemap: true });
  },
  vite: (project, entry, options) =>
    vite.build({
      root: project,
      configFile: false,
      logLevel: "silent",
      resolve: { alias: aliasIn(project) },
      plugins: [effVm.vite(options)],
      build: {
        outDir: "out",
        sourcemap: true,
        minify: false,
        lib: { entry, formats: ["es"], fileName: () => "app.mjs" },
      },
    }),
  esbuild: (project, entry, options) =>
    esbuild.build({
      entryPoints: [entry],
      outfile: join(project, "out", "app.mjs"),
      bundle: true,
      format: "esm",
      sourcemap: true,
      logLevel: "silent",
      alias: aliasIn(project),
      plugins: [effVm.esbuild(options)],
    }),
  webpack: (project, entry, options) =>
    new Promise((resolve, reject) => {
      const loader = join(ROOT, "node_modules", "ts-loader");
      const config = {
        mode: "production",
        context: project,
        entry,
        output: { path: join(project, "out"), filename: "app.mjs" },
        devtool: "source-map",
        optimization: { minimize: false },
        resolve: { alias: aliasIn(project), extensionAlias: { ".js": [".ts", ".js"] } },
        module: { rules: [{ test: /\.ts$/, loader }] },
        plugins: [effVm.webpack(options)],
      };
      webpack(config, (error, stats) =>
        error || stats.hasErrors() ? reject(error ?? new Error(stats.toString("errors-only"))) : resolve(),
      );
    }),
};

for (const [name, build] of Object.entries(BUNDLERS)) {
  describe(`eff-vm/plugin for ${name}`, () => {
    for (const [extension, type] of [
      ["js", ""],
      ["ts", ": number"],
    ]) {
      it(`builds a .${extension} project that resumes many times, with its source map`, async () => {
        const project = createProject({
          ...TSCONFIG,
          [`app.${extension}`]: throwing(`${IMPORT} import "./sums.js";`, type),
          [`sums.${extension}`]: `\uFEFF${IMPORT.replace("eff-vm", "./effects.js")}\r\nconsole.log(${sums(type)});`,
          [`effects.${extension}`]: 'export * from "eff-vm";',
        });
        await build(project, join(project, `app.${extension}`), { modules: [/\/effects\.js$/] });
        const { stdout, stderr } = node(project, "--enable-source-maps", "out/app.mjs");
        expect(stdout.trim(), stderr).to.equal(SUMS);
        expect(stderr).to.match(new RegExp(`Error: second branch\\n.*app\\.${extension}:6:9`));
      });
    }

    it("names the user's lines in the trail of an error", async () => {
      const project = createProject({ ...TSCONFIG, "trail.ts": trailing() });
      await build(project, join(project, "trail.ts"));
      expect(node(project, "out/app.mjs").stderr).to.match(/through .*\btrail\.ts:4:10\b/);
    });

    it("follows a barrel by the bundler's own alias, and compiles a package that depends on eff-vm", async () => {
      const project = createProject({
        ...dependent("sums"),
        "app.js": `${IMPORT.replace("eff-vm", "aliased")} import { value } from "./node_modules/sums/index.js";
          console.log(${sums()}, value);`,
        "aliased.js": 'export * from "./effects.js";',
        "effects.js": 'export * from "eff-vm";',
      });
      await build(project, join(project, "app.js"));
      const { stdout, stderr } = node(project, "out/app.mjs");
      expect(stdout.trim(), stderr).to.equal(`${SUMS} ${SUMS}`);
    });

    it("fails with the place of what cannot be compiled", async () => {
      const project = createProject({
        ...TSCONFIG,
        "app.ts": refused(`${IMPORT} interface A {}`, ": number"),
      });
      const error = await build(project, join(project, "app.ts")).catch((thrown) => thrown);
      expect(error?.message).to.include("app.ts:4:3: A direct `eval`");
    });
  });
}
