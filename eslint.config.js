import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import effVm from "eff-vm/eslint";
import globals from "globals";
import typescript from "typescript-eslint";
import { kernelRules } from "./scripts/kernel-rules.js";

/** Each layer may import only those before it. */
const LAYERS = [
  "support",
  "machine",
  "native",
  "runtime",
  "core",
  "effects",
  "control",
  "concurrent",
  "process",
  "trace",
  "compiler",
  "tools",
  "playground",
];

const INSIDE_THE_MACHINE = "/(native|runtime|machine)/(?!diagnostics/(checks|errors)\\.js)";

/** What some files may not import besides. A later entry replaces an earlier one for the files that both match. */
const FURTHER_LIMITS = [
  // The effects are written as a user would write them.
  ["effects/**", INSIDE_THE_MACHINE, "/core/(?!index\\.js)"],
  // Only the machine can tell a store that it is being resumed.
  ["effects/{store,support/owner}.ts", INSIDE_THE_MACHINE, "/core/(?!(index|keeping)\\.js)"],
  // To find a restart by sending operations takes longer than to throw an exception.
  ["effects/conditions.ts", INSIDE_THE_MACHINE, "/core/(?!(index|restarts|signals)\\.js)"],
  // Only the machine can pause an iterator's run.
  ["effects/coroutine.ts", INSIDE_THE_MACHINE, "/core/(?!(index|run)\\.js)"],
  ["concurrent/**", INSIDE_THE_MACHINE],
  ["concurrent/shared/**", INSIDE_THE_MACHINE, "/runners/"],
  ["concurrent/scheduler/**", INSIDE_THE_MACHINE, "^\\.\\./(?!\\.\\./|errors\\.js|types\\.js)"],
  ["concurrent/scheduler/switching.ts", "^\\.\\./(?!\\.\\./)"],
  ["compiler/analysis/**", "/(passes|lowering|clauses)/"],
  ["compiler/passes/**", "/(lowering|clauses)/", "/names\\.js"],
];

/** All others reach the shortcuts by way of machine/steps.ts, so that a build can leave them out. */
const WITH_SHORTCUTS = ["machine/steps.ts", "machine/shortcuts/**", "runtime/{direct,retired}-helpers.ts"];

const layerRules = [
  ...LAYERS.map((layer) => [`${layer}/**`]),
  ...WITH_SHORTCUTS.map((files) => [files]),
  ...FURTHER_LIMITS,
].map(([files, ...limits]) => {
  const later = LAYERS.slice(LAYERS.indexOf(files.split("/")[0]) + 1);
  const forbidden = [...later.map((layer) => `^(\\.\\./)+${layer}/`), ...limits];
  if (!WITH_SHORTCUTS.includes(files)) forbidden.push("/shortcuts/");
  const patterns = forbidden.map((regex) => ({ regex, message: "See the layout in docs/machine.md." }));
  return { files: [`src/${files}`], rules: { "no-restricted-imports": ["error", { patterns }] } };
});

export default defineConfig(
  globalIgnores(["api", "dist", "**/build"]),
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    // An effectful function that performs nothing is still written as a generator.
    rules: { "require-yield": "off" },
  },
  { files: ["**/*.ts"], extends: [typescript.configs.recommended] },
  { files: ["src/**"], rules: { "@typescript-eslint/explicit-module-boundary-types": "error" } },
  { files: ["spec/**"], languageOptions: { globals: globals.mocha }, rules: { "no-unsafe-finally": "off" } },
  // A runner says `E extends unknown`, so that TypeScript has a constraint from which to work out that of `NoHandler<E>`.
  { files: ["src/**/*.ts"], rules: { "@typescript-eslint/no-unnecessary-type-constraint": "off" } },
  layerRules,
  // Only the stack can tell a journal that a fiber has started inside it, or what the handlers around a loop keep.
  { files: ["src/effects/journal/internals.ts"], rules: { "no-restricted-imports": "off" } },
  kernelRules,
  {
    ...effVm.configs.recommended,
    files: ["src/**/*.ts", "examples/**/*.js", "bench/{programs,fibers}/generator/**/*.js"],
    languageOptions: { parser: typescript.parser, parserOptions: { project: "scripts/tsconfig.lint.json" } },
    rules: {
      "eff-vm/no-unrun-eff": ["error", { allow: ["requireEff"] }],
      // The build takes these for eff-vm: see scripts/own-generators.js.
      "eff-vm/no-uncompiled-generator": [
        "error",
        { modules: ["../core/index.js", "../../core/index.js", "./gen.js"] },
      ],
    },
  },
);
