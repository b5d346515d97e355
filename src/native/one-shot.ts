import { OneShotError } from "../machine/diagnostics/errors.js";
import { THROW, type Signal } from "../machine/kernel/frames.js";
import { functionName, type Body } from "./bodies.js";

/** True on `globalThis` once a loader or any compiled code has been loaded. */
const COMPILER_IS_LOADED = /* @__PURE__ */ Symbol.for("eff-vm.compiler");
/** On a `function*` that the compiler left alone: the place and the reason. */
export const REFUSAL = /* @__PURE__ */ Symbol.for("eff-vm.refusal");

const ALTERNATIVES = "Or run with { replay: true }, or write it with flatMap.";

/** `value` and `signal` are what the second resumption brought. */
export function oneShot(body: Body, value: unknown, signal: Signal): OneShotError {
  if (signal === THROW && value instanceof OneShotError) return value;
  return new OneShotError(
    `The generator ${functionName(body)} was resumed twice, and is not compiled: ${whyAndFix(body)} ${ALTERNATIVES}`,
    signal === THROW ? { cause: value } : undefined,
  );
}

/** Why a generator of `body`, if that is known, is not compiled, and what to do about it. */
export function whyAndFix(body: Body | undefined): string {
  const refusal: unknown = body && Reflect.get(body, REFUSAL);
  if (typeof refusal === "string") {
    return `the compiler left it alone. ${refusal.replace(/\.?$/, ".")} Change that, and it will be compiled.`;
  }
  if (Reflect.get(globalThis, COMPILER_IS_LOADED) === true) {
    return (
      "the compiler did not see this function*, or took it for an ordinary iterator. Give it no bare yield, write " +
      "it as a declaration or as a method with a plain name and no decorator, and put it in a module that the loader or the " +
      "plugin reads: one of your own, or of a package that depends on eff-vm."
    );
  }
  return `no compiler is loaded. ${howToLoad()} eff-vm/plugin to your bundler.`;
}

/** Bun and Deno have a `process` too. */
function howToLoad(): string {
  const startWith = (command: string): string => `Start the program with ${command}, or add`;
  if ("Bun" in globalThis) return startWith("`bun --preload eff-vm/bun FILE`");
  if ("Deno" in globalThis)
    return startWith(
      '`deno run -A --import npm:eff-vm/deno FILE` (a worker: `import "npm:eff-vm/deno"; await import(FILE)`)',
    );
  return "process" in globalThis
    ? startWith("`npx eff-vm run FILE` or `node --import eff-vm/register FILE`")
    : "Add";
}
