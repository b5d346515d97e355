/**
 * Rules for ESLint's flat config. They see most with types, which need the package `typescript-eslint`.
 * @module eff-vm/eslint
 */
import { lazy } from "../project/lazy.js";
import { noUncompiledGenerator } from "./uncompiled.js";
import { noUnrunEff } from "./unrun.js";

/** The types name only what ESLint requires, so that it need not be installed. */
export interface EslintPlugin {
  readonly meta: { readonly name: string };
  readonly configs: {
    /** Both rules, for the TypeScript files that a tsconfig.json includes. */
    readonly recommended: {
      name: string;
      files: string[];
      plugins: Record<string, object>;
      languageOptions: Record<string, unknown>;
      rules: Record<string, "error" | "warn">;
    };
    /** Both rules, for JavaScript files, with no need of TypeScript. */
    readonly untyped: Omit<EslintPlugin["configs"]["recommended"], "languageOptions">;
  };
}

const rules = { "no-unrun-eff": noUnrunEff, "no-uncompiled-generator": noUncompiledGenerator };

const LEVELS = { "eff-vm/no-unrun-eff": "error", "eff-vm/no-uncompiled-generator": "warn" } as const;

const configs: EslintPlugin["configs"] = {
  get recommended() {
    return {
      name: "eff-vm/recommended",
      files: ["**/*.{ts,tsx,mts,cts}"],
      plugins: { "eff-vm": plugin },
      languageOptions: { parser: parser(), parserOptions: { projectService: true } },
      rules: { ...LEVELS },
    };
  },
  get untyped() {
    return {
      name: "eff-vm/untyped",
      files: ["**/*.{js,jsx,mjs,cjs}"],
      plugins: { "eff-vm": plugin },
      rules: { ...LEVELS },
    };
  },
};

function parser(): object {
  try {
    return lazy("typescript-eslint").parser;
  } catch (cause) {
    throw new Error("eff-vm/eslint needs types: npm install --save-dev typescript-eslint typescript", {
      cause,
    });
  }
}

/** `export default [effVm.configs.recommended]`, in eslint.config.js. */
const plugin: EslintPlugin = Object.assign({ meta: { name: "eff-vm" }, configs }, { rules });
export default plugin;
