/**
 * Rules for ESLint's flat config. They see most with types, which need the package `typescript-eslint`.
 * @module eff-vm/eslint
 */
import { parser, WANTS_TYPES } from "./parser.js";
import { noUncompiledGenerator } from "./uncompiled.js";
import { noUnrunEff } from "./unrun.js";

/** The types name only what ESLint requires, so that it need not be installed. */
export interface EslintPlugin {
  readonly meta: { readonly name: string };
  readonly configs: {
    /** Both rules, for TypeScript files. Their types come from the nearest tsconfig.json, unless your config says otherwise. */
    readonly recommended: {
      name: string;
      files: string[];
      plugins: Record<string, object>;
      languageOptions: Record<string, unknown>;
      rules: Record<string, "error" | "warn">;
    };
    /** Both rules, for JavaScript files, with no need of TypeScript. */
    readonly untyped: Omit<EslintPlugin["configs"]["recommended"], "languageOptions">;
    /** Both rules, for Vue and Svelte files. It leaves their parser, and its types, to your config. */
    readonly components: EslintPlugin["configs"]["untyped"];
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
      languageOptions: { parser: parser(), parserOptions: {} },
      settings: { [WANTS_TYPES]: true },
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
  get components() {
    return { ...configs.untyped, name: "eff-vm/components", files: ["**/*.{vue,svelte}"] };
  },
};

/** `export default [effVm.configs.recommended]`, in eslint.config.js. */
const plugin: EslintPlugin = Object.assign({ meta: { name: "eff-vm" }, configs }, { rules });
export default plugin;
