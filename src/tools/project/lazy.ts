/* What is slow to load waits until a file needs it. Hooks cannot await, so all of it is CommonJS. */
import { createRequire } from "node:module";

interface Packages {
  "./compiler.cjs": typeof import("../../compiler/for-tools.js");
  "@jridgewell/remapping": typeof import("@jridgewell/remapping").default;
  "cjs-module-lexer": typeof import("cjs-module-lexer");
  "enhanced-resolve": typeof import("enhanced-resolve");
  "es-module-lexer": typeof import("es-module-lexer");
  esbuild: typeof import("esbuild");
  "get-tsconfig": typeof import("get-tsconfig");
  "typescript-eslint": typeof import("typescript-eslint");
}

export const lazy: <Name extends keyof Packages>(name: Name) => Packages[Name] = createRequire(
  import.meta.url,
);
