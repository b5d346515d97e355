// Preloaded by Bun, to compile the specs as they are imported.
import { plugin } from "bun";
import { compile } from "eff-vm/compiler";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const SPECS = fileURLToPath(new URL("../../spec/", import.meta.url));

plugin({
  name: "compile-specs",
  setup(build) {
    build.onLoad({ filter: new RegExp(`^${RegExp.escape(SPECS)}.*\\.js$`) }, ({ path }) => ({
      contents: compile(readFileSync(path, "utf8"), { filename: path }).code,
      loader: "js",
    }));
  },
});
