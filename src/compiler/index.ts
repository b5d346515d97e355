export { compile, type Compiled, type CompileOptions, type SourceMap } from "./compile.js";
export { CompileError } from "./errors.js";
