/* The modules that a program may import, and the names that it asks of them in vain. */
import * as t from "@babel/types";
import { endOf, startOf } from "../../compiler/syntax.js";
import type { Range } from "../messages.js";
import { Mistake } from "./mistake.js";

type Modules = ReadonlyMap<string, object>;

/** A module that the program names, or a name that it takes from one. */
export interface Import {
  readonly specifier: string;
  readonly name?: string;
  readonly line: number;
  readonly range: Range;
}

export function importsOf({ program }: t.File): Import[] {
  const imports: Import[] = [];
  const namespaces = new Map<string, string>();
  const add = (node: t.Node, specifier: string, name?: string): void =>
    void imports.push({
      specifier,
      name,
      line: node.loc?.start.line ?? 0,
      range: [startOf(node), endOf(node)],
    });

  for (const node of program.body) {
    if (!t.isImportDeclaration(node) || node.importKind === "type") continue;
    const specifier = node.source.value;
    add(node.source, specifier);
    for (const each of node.specifiers) {
      if (!t.isImportSpecifier(each)) namespaces.set(each.local.name, specifier);
      else if (each.importKind !== "type")
        add(
          each.imported,
          specifier,
          t.isIdentifier(each.imported) ? each.imported.name : each.imported.value,
        );
    }
  }
  // In `vm.State.get`, `vm.State` has to exist.
  t.traverseFast(program, (node) => {
    if (!t.isMemberExpression(node) || !t.isMemberExpression(node.object) || node.object.computed) return;
    const { object, property } = node.object;
    const specifier = t.isIdentifier(object) ? namespaces.get(object.name) : undefined;
    if (specifier && t.isIdentifier(property)) add(property, specifier, property.name);
  });
  return imports;
}

/** A name that a module lacks may be that of a type, so it is an error only when it is read. */
export function requireFor(modules: Modules, imports: readonly Import[]): (specifier: string) => object {
  return (specifier) => {
    const module = modules.get(specifier);
    const asked = imports.filter((each) => each.specifier === specifier);
    if (module === undefined) {
      const text = `The playground has no module "${specifier}". It has eff-vm and its entries.`;
      throw asked.length > 0 ? new Mistake(text, asked[0]) : new Error(text);
    }
    const missing = asked.filter(({ name }) => name !== undefined && !(name in module));
    if (missing.length === 0) return module;
    // With `__esModule`, Sucrase uses this object, and not a copy that would lack the getters.
    const guarded = { ...module, default: module, __esModule: true };
    for (const each of missing.toReversed()) {
      const get = (): never => {
        throw new Mistake(lackOf(each, modules), each);
      };
      Object.defineProperty(guarded, `${each.name}`, { get, configurable: true });
    }
    return guarded;
  };
}

/** The library's types all start with a capital, so these are slips, whether or not they are read. */
export function misspeltImports(modules: Modules, imports: readonly Import[]): Mistake[] {
  return imports
    .filter(({ specifier, name = "" }) => {
      const module = modules.get(specifier);
      return module !== undefined && /^[a-z]/.test(name) && !(name in module);
    })
    .map((each) => new Mistake(lackOf(each, modules), each));
}

function lackOf({ specifier, name = "" }: Import, modules: Modules): string {
  const lack = `"${specifier}" has no export named ${name}.`;
  const home = [...modules].find(([entry, module]) => !entry.includes("/runtime/") && name in module);
  if (home) return `${lack} Import it from "${home[0]}".`;
  const meant = Object.keys(modules.get(specifier) ?? {}).find((known) => isOneSlipFrom(name, known));
  return meant ? `${lack} Did you mean ${meant}?` : lack;
}

/** Apart from their case, they differ by one letter, or by two that have changed places. */
function isOneSlipFrom(typed: string, known: string): boolean {
  const [a, b] = [typed.toLowerCase(), known.toLowerCase()];
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const agreeAfter = (inA: number, inB: number): boolean => a.slice(at + inA) === b.slice(at + inB);
  const isSwap = a[at] === b[at + 1] && a[at + 1] === b[at] && agreeAfter(2, 2);
  return isSwap || agreeAfter(1, 1) || agreeAfter(1, 0) || agreeAfter(0, 1);
}
