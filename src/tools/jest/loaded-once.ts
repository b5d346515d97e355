/*
 * A compiled file takes its helpers as it loads. If `jest.resetModules` then made a second eff-vm, the file could not use
 * it, nor could a mock's factory. So the modules of this package outlive a reset, as they do in Vitest.
 */
import { mapOf, withMap, withoutMap } from "../project/map-comments.js";

const LOADED = 'globalThis[Symbol.for("eff-vm.jest:" + module.filename)]';

/** For an ES module that has been turned into CommonJS. Each test file has its own `globalThis`. */
export function loadedOnce(code: string, file: string): string {
  const map = mapOf(code, file);
  const head = `"use strict"; if (${LOADED}?.loaded) module.exports = ${LOADED}.exports; else { ${LOADED} = module;`;
  const wrapped = `${head}\n${withoutMap(code)}\n}`;
  return map ? withMap(wrapped, { ...map, mappings: `;${map.mappings}` }) : wrapped;
}
