// Small projects that must print the same under the loader as when tsc has built them. Each starts at `main.ts`,
// and is tried in a package of each of its `types`, which are both by default.
const text = String.raw;

const NAMES = text`
const memo = <T,>(f: T) => f;
const names = (...all: Function[]) => console.log(JSON.stringify(all.map((each) => each.name)));
const Point = class Point { static self = () => Point; };
export const Button = memo(function Button() { return Button; });
names(Point, Point.self(), Point.self, Button, Button());

const f = 1, g = 2, h = 3, größe = 4, _under = 5, v1 = 6, A = 7, fetched = fetch;
function shadows(h = () => {}) {
  function f() { return f; }
  class A { static made = new A(); }
  const g = async (
    a = { b: 1 },
  ) => {}, größe = function* () {}, _under = class {};
  let v1; v1 ??= () => {};
  async function fetch() {}
  const { Button = () => {} } = {} as any;
  const object = { f, g, f2: f, A };
  names(f, f(), A, A.made.constructor, g, h, größe, _under, v1, fetch, Button);
  console.log(Object.keys(object), object.f2 === f);
  { const f = () => { const f = () => "inner"; return f; }; names(f, f()); console.log(f()()); }
  switch (0) { case 0: function g() {} names(g); }
  for (const f = () => {}; ; ) { names(f); break; }
}
shadows();

enum Colour { Red, Point }
namespace Shapes {
  export class Point {}
  export function Button() {}
  export class Shapes { static of = () => Colour.Point; }
  export enum Colour { Point = 5 }
  const f = () => {};
  export const local = f;
}
names(Shapes.Point, Shapes.Button, Shapes.Shapes, Shapes.local);
console.log(Shapes.Shapes.of(), Colour.Point, f, g, h, größe, _under, v1, A, typeof fetched);

class TypeError {}
function WeakMap2() {}
names(TypeError, WeakMap2);

function sent(n: number) {
  class Point { x = n; }
  const f = () => new Point();
  function g() { return f(); }
  return [Point.name, f.name, g.name, g().x];
}
console.log(new Function("return " + sent)()(1));
`;

const DECORATED = text`
const seen = (it: any, context?: any): any => void console.log(typeof it === "function" ? it.name : typeof it, context?.name ?? context);
@seen export class Service { static self = Service; @seen method() { return Service; } }
export class Plain { static self = Plain; @seen method() {} }
class Named { static self = Named; static name() { return "own"; } @seen method() {} }
function inner() {
  @seen class Service { static self = () => Service; }
  class Plain { @seen method() {} }
  return [Service.name, Service.self().name, Plain.name];
}
console.log(Service.name, Service.self.name, Plain.name, Plain.self.name, Named.name(), inner());
`;

const FIELDS = text`
class Base { set value(it: number) { console.log("set", it); } }
class Fields extends Base {
  value = 1; unset?: number; declare declared: number; arrow = () => {};
  static self = Fields;
  constructor(public given = 2) { super(); }
}
const fields = new Fields();
console.log(Object.keys(fields).sort(), fields.arrow.name, Fields.name, Fields.self === Fields);
export {};
`;

const DEFAULTS = [
  "class Vec2 {}",
  "abstract class\n_Base { static self = _Base; }",
  "function sha256() {}",
  "async function* /* why */ _private() {}",
  "function my_default() {}",
  "class Layer2 { @(() => {}) method() {} }",
  "(function v4() {})",
];

const IS_STRICT = "(function (this: unknown) { return this === undefined; })()";

const UNUSED = {
  "value.ts": 'console.log("value"); export const value = 1;',
  "type.ts": 'console.log("type"); export type Type = 1;',
  "inline.ts": 'console.log("inline"); export type Inline = 1;',
  "main.ts": `import { value } from "./value.js"; import type { Type } from "./type.js";
    import { type Inline } from "./inline.js"; console.log("main");`,
};

const DUAL = {
  "node_modules/dual/package.json": JSON.stringify({
    exports: { ".": { import: "./import.mjs", require: "./require.cjs" }, "./gone": "./gone.js" },
  }),
  "node_modules/dual/import.mjs": 'export const way = "import";',
  "node_modules/dual/require.cjs": 'exports.way = "require";',
  "node_modules/old/index.js": "",
  "node_modules/old/folder/index.js": "",
};

/** Prints what `action` gives for each specifier, without the project's folder or the extension of a source. */
const tries = (action, specifiers) => text`
  for (const specifier of ${JSON.stringify(specifiers)}) {
    try {
      console.log(specifier, String(${action}).replace(/^(file:)?.*\/(source|built)\//, "$1").replace(/\.ts\b/, ".js"));
    } catch (error: any) {
      console.log(specifier, error.code);
    }
  }`;

const BARREL = {
  "one.ts": "export const one = 1; export default 0; export type Type = 1;",
  "two.ts":
    'export * from "./one.js"; export * as all from "./one.js"; export * from "./index.js"; export const two = 2;',
  "three.cjs": "exports.three = 3;",
  "four.cts": "export const four = 4;",
  "node_modules/five/index.js": 'module.exports = require("./five.js");',
  "node_modules/five/five.js": "exports.five = 5;",
  "index.ts": `export * from "./two.js"; export * from "./three.cjs"; export * from "./four.cjs"; export * from "five";
    export const own = 6;`,
  "passes.cjs": 'module.exports = require("./four.cjs");',
};

export const PROJECTS = {
  names: { files: { "main.ts": NAMES } },
  "names that look made up": {
    files: {
      ...Object.fromEntries(DEFAULTS.map((form, index) => [`${index}.ts`, `export default ${form}`])),
      "main.ts": `${DEFAULTS.map((_, index) => `import f${index} from "./${index}.js"; console.log(f${index}.name);`).join("\n")}
        export class Vec2 { static self = Vec2; } export const _a = () => {}, md5 = class {}; export async function* _b2() {}
        namespace V1 { export class Vec3 {} export function _f() {} }
        console.log([Vec2, _a, md5, _b2, V1.Vec3, V1._f].map((each) => each.name));`,
    },
  },
  "private names": {
    files: {
      "main.ts": `import "./auto.js"; import "./quoted.js";
        class Outer {
          #f() {} #g = () => {}; #only = 1;
          inner(outer = this) {
            return new (class { #f() {} #g = () => {}; #f2 = () => {}; #größe2() {}
              all = [this.#f.name, this.#g.name, this.#f2.name, this.#größe2.name, #f in this, #f in outer, outer.#only, "#fff2"]; })().all;
          }
        }
        console.log(new Outer().inner());`,
      "auto.ts":
        "class A { accessor x = 1; #x = 2; sum = this.x + this.#x; } console.log(new A().sum); export {};",
      "quoted.ts": `class A { #x = 1; inner = new (class { #x = 2; all = [this.#x, "#x2"]; })(); }
        console.log(new A().inner.all); export {};`,
    },
  },
  "the names of globals": {
    builtAs: "module",
    files: {
      "main.ts": `const globalThis = 1, Symbol = 2, Object = 3, process = 4, URL = 5;
        export const sum = globalThis + Symbol + Object + process + URL; console.log(sum, import.meta.resolve("fs"));`,
    },
  },
  "names under decorators": {
    files: {
      "main.ts": `${DECORATED} const Expression = class { @seen method() {} }, held = { Key: class { @seen method() {} } };
        console.log(Expression.name, held.Key.name);`,
    },
  },
  "names under the older decorators": {
    options: { experimentalDecorators: true, useDefineForClassFields: false },
    files: { "main.ts": DECORATED },
  },
  "fields that are defined": { files: { "main.ts": FIELDS } },
  "fields that are assigned": { options: { useDefineForClassFields: false }, files: { "main.ts": FIELDS } },
  "strict mode": {
    files: {
      "exports.ts": `export const a = 1; console.log(${IS_STRICT});`,
      "types.ts": `#!/usr/bin/env node\nimport type { a } from "./exports.js"; console.log(${IS_STRICT});`,
      "assigns.cts": `const a = 1; export = a; console.log(${IS_STRICT});`,
      "view.tsx": `export const a = () => <p>it's</p>; console.log(${IS_STRICT});`,
      "sloppy.cjs": "console.log((function () { return this === undefined; })());",
      "main.ts": `import "./exports.js"; import "./types.js"; import "./assigns.cjs"; import "./view.js"; import "./sloppy.cjs";
        try { (Object.freeze({ a: 1 }) as any).a = 2; } catch (error: any) { console.log(error.name); }`,
    },
    options: { jsx: "react" },
  },
  "the names that CommonJS declares": {
    builtAs: "module",
    files: {
      "paths.ts": 'export const __dirname = "folder"; export function __filename() {}',
      "default.ts": "export default function require() {}",
      "functions.ts": `console.log(require.name, module.name); function require() {} function module() {} class exports {}
        export default function () {} console.log(exports.name, this);`,
      "main.ts": `import { createRequire } from "node:module"; import * as paths from "./paths.js"; import anonymous from "./functions.js";
        import named from "./default.js"; console.log(named.name);
        const require = createRequire(import.meta.url), module = () => {}, exports = 2;
        let __dirname = 3; class __filename {}
        console.log(require("node:path").posix.sep, module.name, exports, __dirname, __filename.name);
        console.log(paths.__dirname, paths.__filename.name, anonymous.name);`,
    },
  },
  "export *": {
    files: {
      ...BARREL,
      "imports.mts": `import { one, two, three, four, five, own, all } from "./index.js"; import * as passed from "./passes.cjs";
        import { one as again } from "./one.js"; console.log(one, two, three, four, five, own, all.one, passed.four, again);`,
      "main.ts": `const keys = (it: object) => Object.keys(it).filter((key) => key !== "module.exports").sort().join();
        import("./imports.mjs").then(() => import("./index.js")).then((index) => console.log(keys(index))); export {};`,
    },
  },
  "export * in JavaScript, and from modules and Node": {
    builtAs: "module",
    files: {
      "one.js": "export const one = 1;",
      "two.mts": 'export * from "./three.mjs"; export const two = 2;',
      "three.mjs": "export const three = 3;",
      "index.js": 'export * from "./one.js"; export * from "./three.mjs"; export * from "node:path";',
      "other.ts": 'export * from "./two.mjs";',
      "main.ts": `import("./index.js").then(async ({ one, three, posix }) => {
        const other = await import("./other.js");
        console.log(one, three, posix.sep, (await import("./one.js")).one, other.two, other.three); }); export {};`,
    },
  },
  "live bindings, cycles and defaults": {
    files: {
      "count.ts": `import { early } from "./cycle.js"; export let count = 0; export function add(this: unknown) { count++; return this; }
        export function hoisted() { return "hoisted"; } console.log(early);`,
      "cycle.ts": 'import { hoisted } from "./count.js"; export const early = hoisted();',
      "plain.cjs": "module.exports = function plain() {}; module.exports.extra = 1;",
      "marked.cjs":
        'Object.defineProperty(exports, "__esModule", { value: true }); exports.default = "marked";',
      "assigned.cts": "export = { assigned: 1 };",
      "main.ts": `import { count, add } from "./count.js"; import plain, { extra } from "./plain.cjs"; import marked from "./marked.cjs";
        import assigned from "./assigned.cjs"; import path = require("node:path");
        console.log(add(), count, plain.name, extra, marked, assigned, path.posix.sep);`,
    },
  },
  "enums that are made of constants": {
    files: {
      "base.ts": "export enum Base { Http = 400 }",
      "main.ts": `import { Base } from "./base.js";
        const FIRST = 10, NAME = "admin", LONGER = NAME + "s";
        export enum Code { A = FIRST, B, "c-d", E = Base.Http, F, G = -1, H, I = "abc".length, J = B + 100, K }
        enum Role { Admin = NAME, All = LONGER, User = "user", Same = Admin }
        enum Odd { "it's \\"a\\"" = FIRST, Next, None = undefined as any, Made = String(1) as any }
        const enum Inlined { X = FIRST * 2, Y }
        namespace Outer { export enum Inner { P = FIRST, Q } }
        function local() { enum Code { Größe = FIRST, Next } return Code; }
        console.log(JSON.stringify([Code, Role, Odd, Inlined.Y, Outer.Inner, local()]));`,
    },
  },
  "a class that its decorator replaces": {
    files: {
      "main.ts": `const wrap = (made: any, _: any): any => class extends made { wrapped = true; };
        @wrap export class A { static make = () => new A(); static named = A.name.length > 0; clone() { return new A(); } }
        const local = [1, 2].map(() => { @wrap class B { static own() { return B; } } return B; });
        console.log((new A().clone() as any).wrapped, (A.make() as any).wrapped, local.map((B) => B.own() === B));`,
    },
  },
  "assignments in a namespace of several blocks": {
    files: {
      "main.ts": `export let n = 100;
        namespace N { export let n = 0, a = 0, b = 0, c = 0; export namespace In.Most { export var deep = 0; } }
        namespace N {
          export function set() { n = 5; n++; [a] = [1]; ({ b, c = 3 } = { b: 2 } as any); for (n of [n + 1]); }
          export function own(n: number) { n = 9; let a; [a] = [9]; return n + a; }
          export namespace In.Most { deep += 1; n += 10; }
        }
        console.log(N.n); N.set(); console.log(N.own(0), N.n, N.a, N.b, N.c, N.In.Most.deep, n);`,
    },
  },
  "exports of every form, and text that looks like esbuild's": {
    types: ["commonjs"],
    files: {
      "lib.ts": `export const x = 1, second = () => "real", größe = 2; export const { picked } = { picked: () => "real" };
        export default () => "real"; export function load() { let load; load = 1; return "real"; }
        export function log() { return "loud"; } export function quieten(on: boolean) { if (on) log = () => "quiet"; }
        export function own() {} exports.own = own; Object.assign(exports, { x: 7 });
        export let z = 0, n = 0; export const bump = () => n++;
        export const text = \`
const n = 1;
var __toESM = (mod, isNodeMode, target) => 1;
var __toCommonJS = (mod) => __copyProps(__defProp({}, "__esModule", { value: true }), mod);
__export(a, {
  hello
});\`;`,
      "main.ts": `import { mock } from "node:test"; import * as all from "./lib.js"; const lib = require("./lib.js");
        const names = ["second", "picked", "default", "load"];
        for (const name of names) mock.method(lib, name, () => "mock");
        lib.größe = 3; all.bump(); all.quieten(true);
        console.log(names.map((name) => lib[name]()), all.x, all.größe, all.n, all.log(), all.own.name, all.text);`,
    },
  },
  "a barrel in a cycle": {
    files: {
      "index.ts": 'export * from "./dispatch.js"; export * from "./ping.js";',
      "dispatch.ts": `import * as handlers from "./index.js"; export const all = () => handlers;
        export const dispatch = (name: string) => (handlers as any)[name]?.() ?? "no such handler";`,
      "ping.ts": 'export const ping = () => "pong";',
      "main.ts": `import * as index from "./index.js"; console.log(index.dispatch("ping"), index.all() === index);`,
    },
  },
  "exports that are added to, stubbed and frozen": {
    types: ["commonjs"],
    files: {
      "lib.ts": `export function f() { return "real"; } export const g = () => "real", mod = 1; export class K {}
        export let count = 0, other = 0; export const read = () => count; export const swap = () => { [count, other] = [other, count]; };
        export default function () { return "real"; } export { count as "a b" }; exports.added = __filename.length > 0;`,
      "frozen.ts": "export const fixed = 1; Object.freeze(module.exports);",
      "sloppy.cjs": 'require("./lib.js").g = () => "stub"; require("./lib.js").count = 5;',
      "main.ts": `import { mock } from "node:test"; import "./sloppy.cjs"; import { fixed } from "./frozen.js";
        import byDefault, { f, g, read, swap, other } from "./lib.js"; const lib = require("./lib.js");
        mock.method(lib, "f", () => "mock"); mock.method(lib, "default", () => "mock");
        console.log(f(), g(), byDefault(), read(), lib.added, lib.mod, fixed, Object.keys(lib).sort());
        mock.restoreAll(); swap(); console.log(f(), byDefault(), read(), other);`,
    },
  },
  "import() where the module option is commonjs": {
    types: ["commonjs"],
    options: { module: "commonjs" },
    files: {
      "x.ts": "export default 1; export const y = 2;",
      "plain.cjs": "exports.z = 3;",
      "object.cjs": "module.exports = { port: 8080 };",
      "assigned.ts": "export = { port: 9090 };",
      "main.ts": `(async () => {
          const [x, plain, path] = [await import("./x.js"), await import("./plain.cjs"), await import("node:path")];
          console.log(x.default, x.y, plain.z, plain.default, path.posix.sep, (await import("./x.js").then((all) => all)).default);
          console.log((await import("./object.cjs")).port, (await import("./assigned.js")).port);
        })();`,
    },
  },
  "unused imports": { files: UNUSED },
  "unused imports that are kept": {
    types: ["module"],
    options: { verbatimModuleSyntax: true },
    files: UNUSED,
  },
  "import.meta": {
    builtAs: "module",
    options: { allowJs: true, noResolve: true },
    manifest: { imports: { "#one": "./one.js", "#gone": "./gone.js" } },
    files: {
      ...DUAL,
      "index.ts": "export {};",
      "one.ts": "export {};",
      "folder/index.ts": "export {};",
      "script.js": 'console.log(import.meta.resolve("./folder").endsWith("/folder"));',
      "main.ts": `import "./script.js"; const { resolve, url, filename, dirname } = import.meta;
        console.log(Object.getPrototypeOf(import.meta), new URL(".", url).href === resolve("./"), filename.startsWith(dirname));
        ${tries("resolve(specifier)", [
          ...[
            "./",
            ".",
            "./folder",
            "./folder/",
            "./one",
            "./one.js",
            "./one.js?a#b",
            "./gone.js",
            "./a b.txt",
          ],
          ...[
            "fs",
            "node:fs",
            "node:test",
            "dual",
            "dual/gone",
            "dual/hidden",
            "old",
            "old/folder",
            "old/index",
          ],
          ...["gone", "#one", "#gone", "#none", "./a%2Fb", "data:text/javascript,"],
        ])}`,
    },
  },
  "failed imports": {
    types: ["module"],
    files: {
      ...DUAL,
      "data.json": "1",
      "main.ts": tries("(await import(specifier)).way", [
        ...[
          "dual",
          "./gone.js",
          "gone",
          "dual/hidden",
          "dual/gone",
          "#none",
          "node:none",
          "./a%2Fb.js",
          "./data.json",
        ],
      ]),
    },
  },
  require: {
    types: ["commonjs"],
    files: {
      ...DUAL,
      "data.json": "1",
      "data/index.ts": "export {};",
      "one.ts": "console.log(require.main === module, require.main === module.parent); export {};",
      "main.ts": `import "./one.js"; import { way } from "dual"; console.log(way, require.main === module);
        ${tries("require.resolve(specifier)", ["./one", "./one.js", "./data", "./data/", "fs", "dual", "dual/hidden", "./gone", "gone"])}
        ${tries('require.resolve(specifier, { paths: [__dirname + "/data"] })', ["./index.js", "./one.js"])}`,
    },
  },
  "paths and baseUrl": {
    options: {
      baseUrl: ".",
      ignoreDeprecations: "6.0",
      paths: { fs: ["./events/index.ts"], typed: ["./typed.d.ts"], "typed/*": ["./*.d.mts", "./*.d.cts"] },
    },
    files: {
      "events/index.ts": "export const mine = 1;",
      "typed.d.ts": "export const way: string;",
      "a.d.mts": "export const way: string;",
      "b.d.cts": "export const way: string;",
      ...Object.fromEntries(
        ["index", "a", "b"].map((name) => [`node_modules/typed/${name}.js`, `exports.way = "${name}";`]),
      ),
      "node_modules/typed/package.json": '{ "exports": { ".": "./index.js", "./*": "./*.js" } }',
      "main.ts": `import { EventEmitter } from "events"; import { readFileSync } from "fs"; import { way } from "typed";
        import * as a from "typed/a"; import * as b from "typed/b"; console.log(EventEmitter.name, readFileSync.name, way, a.way, b.way);`,
    },
  },
  "baseUrl beside files that are no modules": {
    options: { baseUrl: ".", ignoreDeprecations: "6.0" },
    files: {
      "config.json": '{ "way": "JSON" }',
      dev: "#!/bin/sh",
      "node_modules/config/index.js": 'exports.way = "config";',
      "node_modules/dev/index.js": 'exports.way = "dev";',
      "main.ts": 'import { way } from "config"; import * as dev from "dev"; console.log(way, dev.way);',
    },
  },
  "paths into node_modules": {
    options: { paths: { "*": ["./node_modules/*"] } },
    files: {
      ...DUAL,
      "node_modules/dual/index.js": 'exports.way = "past the exports";',
      "main.ts": 'import { way } from "dual"; console.log(way);',
    },
  },
  "the options of a referenced project": {
    options: { useDefineForClassFields: false, experimentalDecorators: true },
    isReferenced: true,
    files: { "fields.ts": FIELDS, "main.ts": `import "./fields.js"; ${DECORATED}` },
  },
};
