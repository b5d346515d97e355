import { rmSync } from "node:fs";
import esbuild from "rollup-plugin-esbuild";

rmSync("dist", { recursive: true, force: true });

export default {
  input: { index: "src/index.ts" },
  output: { dir: "dist", format: "es", sourcemap: true },
  plugins: [esbuild({ target: "es2022" })],
};
