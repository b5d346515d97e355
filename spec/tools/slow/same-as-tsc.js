// Loading a file changes nothing but its generators. The witness is tsc's output, run by Node with no loader.
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { createProject, node, outputOf, REGISTER, ROOT } from "../project.js";
import { PROJECTS } from "./same-as-tsc-projects.js";

const TSC = join(ROOT, "node_modules", "typescript", "bin", "tsc");
const OPTIONS = { module: "nodenext", target: "es2022", lib: ["es5"], types: [], noCheck: true };

// What tsc refuses to make CommonJS of has `builtAs`, and must do what it does as an ES module.
const CASES = Object.entries(PROJECTS).flatMap(([title, project], index) =>
  (project.types ?? ["module", "commonjs"]).map((type) => ({
    ...project,
    title,
    type,
    folder: `${index}-${type}`,
  })),
);

function filesOf({ files, manifest, options, isReferenced }, type, folder) {
  const tsconfig = {
    compilerOptions: { ...OPTIONS, ...options },
    include: ["**/*.ts", "**/*.?ts", "**/*.tsx"],
  };
  const configs = isReferenced
    ? {
        "tsconfig.json": { files: [], references: [{ path: "./tsconfig.app.json" }] },
        "tsconfig.app.json": tsconfig,
      }
    : { "tsconfig.json": tsconfig };
  const settings = Object.entries({ ...configs, "package.json": { type, ...manifest } });
  const all = [...Object.entries(files), ...settings.map(([name, json]) => [name, JSON.stringify(json)])];
  return all.map(([name, content]) => [`${folder}/${name}`, content]);
}

describe("the loader and tsc agree", () => {
  let root;

  before(() => {
    const files = CASES.flatMap((each) => [
      ...filesOf(each, each.type, `source/${each.folder}`),
      ...filesOf(each, each.builtAs ?? each.type, `built/${each.folder}`),
    ]);
    root = createProject(Object.fromEntries(files));
    outputOf(root, TSC, "--build", ...CASES.map(({ folder }) => `built/${folder}`));
    // Later versions of Node would run these.
    for (const name of readdirSync(join(root, "built"), { recursive: true }))
      if (/\.([cm]?ts|tsx)$/.test(name)) rmSync(join(root, "built", name));
  });

  for (const { title, type, folder } of CASES) {
    it(`on ${title}, in a package of type ${type}`, () => {
      const expected = outputOf(join(root, "built", folder), "main.js");
      expect(expected).not.to.equal("");
      const { stdout, stderr, status } = node(join(root, "source", folder), ...REGISTER, "main.ts");
      expect(status, stderr).to.equal(0);
      expect(stdout.trim()).to.equal(expected);
    });
  }
});
