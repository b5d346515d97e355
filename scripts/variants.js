// Variants of the package, each in a folder of build/, where the code that is copied beside it imports it as "eff-vm".
// They take the compiler and the tools from dist/, so `npm run build` comes first.
import { cpSync, readFileSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { rollup } from "rollup";
import { runTimeBuild } from "./run-time-build.js";

const STEPS = resolve("src/machine/steps.js");
const SWITCHES = resolve("src/machine/shortcuts/switches.ts");

/** The names in switches.ts. */
export const shortcuts = () => readFileSync(SWITCHES, "utf8").match(/(?<=^export const )\w+/gm);

/** The machine with no shortcuts. The build fails if anything imports one. */
export function buildKernelAlone() {
  const kernelAlone = {
    name: "kernel-alone",
    resolveId: (id, importer = "") =>
      resolve(importer, "..", id) === STEPS ? resolve("src/machine/kernel-steps.ts") : null,
    load(id) {
      if (/[\\/]shortcuts[\\/]/.test(id)) this.error(`${id} is imported by another way than steps.ts.`);
    },
  };
  return buildVariant("kernel", { runtime: "eff-vm/runtime/v1", plugins: [kernelAlone] });
}

export function buildWithout(shortcut) {
  const switchOff = {
    name: "switch-off",
    transform: (source, id) =>
      id === SWITCHES
        ? { code: source.replace(` ${shortcut}: boolean = true`, ` ${shortcut}: boolean = false`), map: null }
        : null,
  };
  return buildVariant(`without-${shortcut}`, { plugins: [switchOff] });
}

/** Gives the folder of the package. */
async function buildVariant(name, settings) {
  const folder = resolve("build", name);
  const dir = join(folder, "dist");
  rmSync(folder, { recursive: true, force: true });
  const isNeeded = (path) => !/^dist[\\/](playground|types|runtime-v2)/.test(path);
  cpSync("dist", dir, { recursive: true, filter: isNeeded });
  cpSync("package.json", join(folder, "package.json"));
  const { output, ...input } = runTimeBuild({ dir, ...settings });
  const bundle = await rollup({ ...input, onwarn() {} });
  await bundle.write(output);
  await bundle.close();
  return folder;
}
