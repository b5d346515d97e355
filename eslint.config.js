import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** Each layer may import only those before it. */
const LAYERS = [
  "machine",
  "core",
  "effects",
  "control",
  "concurrent",
  "process",
  "compiler",
  "trace",
  "cli",
  "playground",
];

const layerRules = LAYERS.slice(0, -1).map((layer, index) => {
  const forbidden = LAYERS.slice(index + 1).map((later) => `../${later}/*`);
  // The effects are written as a user would write them. The list is a plain data structure.
  if (layer === "effects")
    forbidden.push("../machine/*", "../core/*", "!../core/index.js", "!../core/list.js");
  return {
    files: [`src/${layer}/**`],
    rules: { "no-restricted-imports": ["error", { patterns: [{ group: forbidden }] }] },
  };
});

export default defineConfig(
  globalIgnores(["api", "dist", "bench/build"]),
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    // An effectful function that performs nothing is still written as a generator.
    rules: { "require-yield": "off" },
  },
  { files: ["**/*.ts"], extends: [typescript.configs.recommended] },
  { files: ["src/**"], rules: { "@typescript-eslint/explicit-module-boundary-types": "error" } },
  { files: ["spec/**"], languageOptions: { globals: globals.mocha }, rules: { "no-unsafe-finally": "off" } },
  layerRules,
);
