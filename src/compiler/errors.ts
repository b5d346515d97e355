import type * as t from "@babel/types";

/** Source that cannot be parsed, or cannot be compiled to the same behaviour. Lines and columns count from 1. */
export class CompileError extends SyntaxError {
  override readonly name = "CompileError";

  constructor(
    readonly reason: string,
    readonly file: string,
    readonly line: number,
    readonly column: number,
  ) {
    super(`${file}:${line}:${column}: ${reason}`);
  }
}

export function cannotCompile(node: t.Node, reason: string): CompileError {
  const { line, column } = node.loc?.start ?? { line: 1, column: 0 };
  return new CompileError(reason, node.loc?.filename ?? "", line, column + 1);
}
