/* A program's source as a term quotes it: on one line, with no comments, and with its literals as they are written. */
import * as t from "@babel/types";
import { endOf, startOf } from "../../compiler/syntax.js";

export class Code {
  /** The source with spaces in place of its comments, so that no offset changes. */
  readonly text: string;
  private readonly isInLiteral: Uint8Array;
  /** Where a statement ends with no semicolon. */
  private readonly openEnds = new Set<number>();

  constructor(source: string, file: t.File) {
    const characters = source.split("");
    for (const { start = 0, end = 0 } of file.comments ?? []) characters.fill(" ", start, end);
    this.text = characters.join("");
    this.isInLiteral = new Uint8Array(source.length);
    t.traverseFast(file, (node) => {
      if (t.isStringLiteral(node) || t.isTemplateElement(node) || t.isRegExpLiteral(node))
        this.isInLiteral.fill(1, startOf(node), endOf(node));
      if (!t.isBlockStatement(node)) return;
      for (const statement of node.body) {
        const isSimple = !t.isDeclaration(statement) || t.isVariableDeclaration(statement);
        const last = source[endOf(statement) - 1];
        const endsInBlock = last === "}" && !("expression" in statement || "declarations" in statement);
        if (isSimple && last !== ";" && !endsInBlock) this.openEnds.add(endOf(statement));
      }
    });
  }

  slice(from: number, to: number): string {
    return this.text.slice(from, to).replace(/\s+/g, (spaces, at: number) => {
      if (this.isInLiteral[from + at]) return spaces.replace(/\r?\n/g, "\\n");
      return this.openEnds.has(from + at) ? "; " : " ";
    });
  }
}
