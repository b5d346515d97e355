// Turns each function of some real packages into an `fn` that is suspended before each statement, and compares results.
import generatorModule from "@babel/generator";
import { parse } from "@babel/parser";
import traverseModule from "@babel/traverse";
import * as t from "@babel/types";
import { assert } from "chai";
import { run } from "eff-vm";
import { compile } from "eff-vm/compiler";
import { buildSync } from "esbuild";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Op } from "../support/programs.js";
import { evaluate, resuming } from "./load.js";

const here = fileURLToPath(new URL(".", import.meta.url));
const SCRIPT = readFileSync(`${here}random/statements.js`, "utf8");

const PACKAGES = {
  acorn: ({ parse }) =>
    JSON.stringify(
      parse(SCRIPT.slice(0, SCRIPT.indexOf("function loop")), {
        ecmaVersion: "latest",
        sourceType: "module",
      }),
    ),
  semver: ({ satisfies, inc, sort }) => [
    ["1.2.3", "2.0.0-rc.1", "0.1.9"].flatMap((v) =>
      ["^1.2", ">=2.0.0-0 <3", "~0.1 || 1.x"].map((range) => satisfies(v, range)),
    ),
    inc("1.2.3-beta.4", "prerelease"),
    sort(["1.10.0", "1.2.0", "1.2.0-a"]),
  ],
  picomatch: (picomatch) =>
    ["**/*.{js,ts}", "a/!(b|c)/[0-9]?", "+(x|y)/**"].map((glob) => [
      picomatch.makeRe(glob).source,
      picomatch.scan(glob),
    ]),
  "@jridgewell/sourcemap-codec": ({ decode, encode }) => {
    const mappings = decode("AAAA,SAASA,EAAQC;;AACf,IAAM,GAAG,CAAC");
    return [mappings, encode(mappings)];
  },
};

function bundled(name) {
  const options = { stdin: { contents: `module.exports = require("${name}");`, resolveDir: here } };
  const [{ text }] = buildSync({ ...options, bundle: true, format: "cjs", write: false }).outputFiles;
  return `"use strict"; const module = {};\n${text}\nreturn module.exports;`;
}

const pause = (value) =>
  t.yieldExpression(t.callExpression(t.identifier("PAUSE"), value ? [value] : []), true);

/** `function (a) { … }` becomes `function () { return RUN(FN(function* (a) { … }), this, arguments); }`. */
function asEffectful(script) {
  const file = parse(script, { allowReturnOutsideFunction: true });
  let count = 0;
  traverseModule.default(file, {
    "FunctionDeclaration|FunctionExpression|ObjectMethod|ClassMethod": {
      exit(path) {
        const { node } = path;
        let fits = !node.async && !node.generator && [undefined, "method"].includes(node.kind);
        t.traverseFast(node, (inner) => void (fits &&= !t.isSuper(inner) && !t.isMetaProperty(inner)));
        if (!fits) return;
        count++;
        t.traverseFast(node.body, (inner) => {
          if (t.isFunction(inner) || t.isClass(inner)) return t.traverseFast.skip;
          if (t.isBlockStatement(inner))
            inner.body = inner.body.flatMap((each) => [t.expressionStatement(pause()), each]);
          if (t.isConditional(inner)) inner.test = pause(inner.test);
          if (t.isAssignmentExpression(inner) && !t.isFunction(inner.right) && !t.isClass(inner.right))
            inner.right = pause(inner.right);
        });
        const effectful = t.callExpression(t.identifier("FN"), [
          t.functionExpression(null, node.params, node.body, true),
        ]);
        const call = t.callExpression(t.identifier("RUN"), [
          effectful,
          t.thisExpression(),
          t.identifier("arguments"),
        ]);
        Object.assign(node, { params: [], body: t.blockStatement([t.returnStatement(call)]) });
      },
    },
  });
  const { code } = generatorModule.default(file);
  return { count, code: code.replace('"use strict";', '$& const { fn: FN } = require("eff-vm");') };
}

describe("the functions of real packages, compiled", () => {
  const globals = { PAUSE: Op.op, RUN: (f, self, args) => run(resuming(f.apply(self, args))) };
  for (const [name, exercise] of Object.entries(PACKAGES)) {
    it(`give the same results: ${name}`, () => {
      const script = bundled(name);
      const { code, count } = asEffectful(script);
      const compiled = compile(code, { filename: "package.js" }).code;
      assert.isAbove(count, 5);
      assert.notInclude(compiled, "FN(function*");
      assert.deepEqual(exercise(evaluate(compiled, globals)), exercise(evaluate(script)));
    });
  }
});
