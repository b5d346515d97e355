/*
 * Under `"module": "commonjs"`, tsc makes a `require` of `import()`, which so gives the exports of CommonJS themselves and
 * not only as a `default`. It stays an import here, since that can load any ES module.
 */
import * as t from "@babel/types";
import { replacing, type Edit } from "../splice.js";
import { endOf } from "../syntax.js";
import type { Stripped } from "./stripped.js";

/** It calls no helper, so that a function's text still runs in a worker or a page. */
const UNWRAP =
  ".then((all) => { const made = all.default; if (all.__esModule && made?.__esModule) return made; " +
  'if (made && typeof require === "function") for (const file in require.cache) ' +
  "if (require.cache[file].exports === made) return { ...made, ...all }; return all; })";

export function importsAsRequires({ file }: Stripped): Edit[] {
  const edits: Edit[] = [];
  t.traverseFast(file, (node) => {
    if (t.isCallExpression(node) && t.isImport(node.callee))
      edits.push(replacing(endOf(node), endOf(node), UNWRAP));
  });
  return edits;
}
