// Runs a whole program as the playground does: compiled, stripped of its types, and with a global `check`.
import { format } from "node:util";
import { compile } from "eff-vm/compiler";
import { transform } from "sucrase";

const HOST = "eff-vm.spec.host";
let loads = 0;

/**
 * Runs `source` in this process. Gives the `output` that it printed, the library's `warnings`, and a
 * `{ label, actual, expected }` for each call of `check`. A check that throws has its error as `actual`.
 */
export async function runProgram(source, { language = "js", warnings = false } = {}) {
  const result = { output: "", warnings: [], checks: [] };
  const load = loads++;
  // The library warns once for each place, so each program that may warn needs a name of its own.
  const filename = `${warnings ? `program-${load}` : "main"}.${language}`;
  const compiled = compile(source, { filename, warnings }).code;
  const script = language === "ts" ? transform(compiled, { transforms: ["typescript"] }).code : compiled;
  // A data: URL can import only absolute URLs, and is run only once unless its text differs.
  const code = script.replace(/(?<=from\s*)["'](eff-vm[^"']*)["']/g, (_, name) =>
    JSON.stringify(import.meta.resolve(name)),
  );
  const module = `const { console, check } = globalThis[Symbol.for("${HOST}")];${code}\n// ${load}`;

  globalThis[Symbol.for(HOST)] = {
    console: { log: (...values) => void (result.output += `${format(...values)}\n`) },
    check: (label, actual, expected) =>
      void result.checks.push({ label, actual: resultOf(actual), expected }),
  };
  const { error } = console;
  console.error = (text) => result.warnings.push(text);
  try {
    await import(`data:text/javascript,${encodeURIComponent(module)}`);
  } finally {
    console.error = error;
    delete globalThis[Symbol.for(HOST)];
  }
  return result;
}

function resultOf(thunk) {
  try {
    return thunk();
  } catch (error) {
    return error;
  }
}
