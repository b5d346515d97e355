/*
 * esbuild's CommonJS differs from tsc's: it exports a new object of getters, and `import * as` takes a copy. So `exports.x = …`
 * is lost, a test cannot stub an export, and in a cycle a barrel's names never arrive. This rewrites esbuild's two helpers,
 * each within its line, so the source map holds. At the top of a CommonJS file, `this` is `exports`.
 */
const TO_ESM = /^var __toESM = \((mod\d*), (isNodeMode\d*), \w+\) => /m;
const TO_COMMONJS = /^var __toCommonJS = \(mod\d*\) => __copyProps\(__defProp\(\{\}, .*$/m;
const GETTERS = /^__export\(\S+, \{\n([^]*?)\n\}\);$/m;
const GETTER = /^ {2}(?:\[?(".*"|'.*')\]?|(\S+)): \(\) => (.+?),?$/;

interface Export {
  /** As a string literal. */
  readonly key: string;
  readonly value: string;
  readonly kind: "constant" | "variable" | "imported";
}

/** `footer` is the text that ends `code`, and closes the block in which the file's variables are. */
export function withExportsAsTsc(file: string, code: string, footer: string): string {
  const sharing = code.replace(TO_ESM, "$&!$2 && $1?.__esModule ? $1 : ");
  if (!TO_COMMONJS.test(code)) return sharing;
  const exports = exportsIn(code, constantsIn(code, /\.[cm]?tsx?$/.test(file)));
  const definitions = exports.map((each) => `__defProp(this, ${each.key}, { ${accessorsOf(each)} }), `);
  const helper = `var __toCommonJS = () => (__defProp(this, "__esModule", { value: true }), ${definitions.join("")}this);`;
  // A getter has served those who imported the file in a cycle. The program may have frozen it since.
  const settling = exports
    .filter(({ kind }) => kind === "constant")
    .map(
      ({ key, value }) =>
        `__getOwnPropDesc(this, ${key})?.configurable && __defProp(this, ${key}, { value: ${value}, writable: true });`,
    );
  const defining = sharing.replace(TO_COMMONJS, () => helper);
  const end = defining.lastIndexOf(footer);
  return `${defining.slice(0, end)}${settling.join(" ")}\n${defining.slice(end)}`;
}

function accessorsOf({ value, kind }: Export): string {
  const getter = `enumerable: true, get: () => ${value}`;
  if (kind === "imported") return getter;
  return kind === "constant"
    ? `${getter}, configurable: true`
    : `${getter}, set: (${value}_) => { ${value} = ${value}_; }`;
}

function exportsIn(code: string, constants: ReadonlySet<string>): Export[] {
  const lines = GETTERS.exec(code)?.[1].split("\n") ?? [];
  return lines.map((line) => {
    // esbuild has printed the line.
    const [, quoted, word, value] = GETTER.exec(line)!;
    const kind = constants.has(value) ? "constant" : /[.[]/.test(value) ? "imported" : "variable";
    return { key: quoted ?? `"${word}"`, value, kind };
  });
}

/**
 * esbuild indents all but the statements at the top. Only TypeScript forbids an assignment to a function or a class.
 * A name that this misses merely keeps its accessors.
 */
function constantsIn(code: string, isTypeScript: boolean): Set<string> {
  const namesBy = (pattern: RegExp): string[] => Array.from(code.matchAll(pattern), ([, name]) => name);
  const declared = namesBy(/^const ([\w$]+) = /gm);
  if (isTypeScript) declared.push(...namesBy(/^(?:class|(?:async )?function\*?) ([\w$]+)[ (]/gm));
  // The line may be in a template, or the rule may have been switched off.
  const changing = new Set(namesBy(/^(?:let |var | *)([\w$]+)(?: = |;)/gm));
  return new Set(declared.filter((name) => !changing.has(name)));
}
