/**
 * Source in, code and source map out.
 * @module eff-vm/compiler
 */
export { compile, type Compiled, type CompileOptions, type SourceMap } from "./compile.js";
export { CompileError } from "./errors.js";
