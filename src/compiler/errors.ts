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

/** @internal Its declaration would need the types of Babel, which users do not have. */
export function cannotCompile(node: t.Node, reason: string): CompileError {
  const { line, column } = node.loc?.start ?? { line: 1, column: 0 };
  return new CompileError(reason, node.loc?.filename ?? "", line, column + 1);
}

/** The offset in `text` that `error` points at. */
export function positionIn(text: string, { line, column }: CompileError): number {
  const lineBreak = [...text.matchAll(/\r\n|[\n\r\u2028\u2029]/g)][line - 2];
  return (lineBreak ? lineBreak.index + lineBreak[0].length : 0) + column - 1;
}
