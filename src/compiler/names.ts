import * as t from "@babel/types";
import type * as runtime from "../runtime/direct-helpers.js";
import { makeTag } from "../support/generator-tags.js";
import { dot, endOf, startOf } from "./syntax.js";

export type Helper = keyof typeof runtime;

/** `name` without what `fresh` has added to it. */
export function baseOf(name: string): string {
  return name.replace(/\$+\d+$/, "");
}

/** The names that the compiler adds to one file. They all hold a run of `$` that no name of the user's holds. */
export class Names {
  private readonly mark: string;
  private readonly used = new Set<Helper>();
  private count = 0;

  constructor(
    file: t.File,
    private readonly source: string,
  ) {
    let longest = 0;
    t.traverseFast(file, (node) => {
      if (!t.isIdentifier(node) && !t.isJSXIdentifier(node)) return;
      for (const run of node.name.match(/\$+/g) ?? []) longest = Math.max(longest, run.length);
    });
    this.mark = "$".repeat(longest + 1);
  }

  /** A name that every compiled function has a variable of its own for. */
  local(name: string): t.Identifier {
    return t.identifier(this.mark + name);
  }

  /** The parameter that says how many more calls fit on the JavaScript stack. It is negative on entry to a resumption. */
  get stackRoom(): t.Identifier {
    return this.local("room");
  }

  fresh(base: string): string {
    return `${base}${this.mark}${++this.count}`;
  }

  /** What tells the text of this generator from that of any other, in any file. */
  tagOf(generator: t.Node): string {
    let hash = startOf(generator);
    for (let at = startOf(generator); at < endOf(generator); at++)
      hash = Math.imul(hash ^ this.source.charCodeAt(at), 0x01000193);
    return makeTag(hash, startOf(generator));
  }

  /** How the engine's own messages would name `expression`: `user.save is not a function`. */
  written(expression: t.Node): t.StringLiteral {
    const text = this.source.slice(startOf(expression), endOf(expression));
    const property = /\.#?[\p{ID_Continue}$]+$/u.exec(text)?.[0] ?? "";
    return t.stringLiteral(/^[^\s(]{1,60}$/.test(text) ? text : `(intermediate value)${property}`);
  }

  helper(name: Helper): t.Identifier {
    this.used.add(name);
    return this.local(name);
  }

  call(name: Helper, ...args: t.CallExpression["arguments"]): t.CallExpression {
    return t.callExpression(this.helper(name), args);
  }

  /** The step of `f`, which is known to have been made by `directFn`. */
  stepOf(f: t.Expression): t.Expression {
    return dot(t.memberExpression(f, this.helper("DIRECT"), true), "step");
  }

  /** Those that have been used so far. */
  get helpers(): Helper[] {
    return [...this.used].sort();
  }
}
