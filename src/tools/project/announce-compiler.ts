/** Tells the run time that a compiler is loaded, so that a `OneShotError` can give the advice that applies. */
export function announceCompiler(): void {
  Reflect.set(globalThis, Symbol.for("eff-vm.compiler"), true);
}
