import * as t from "@babel/types";
import type { Emitter } from "./emitter.js";
import { assignment, dot, named } from "../syntax.js";
import type { Variable } from "../analysis/variables.js";

/** Gives the boxed variables of `scope` new boxes. */
export function emitBoxes(e: Emitter, scope: t.Node): void {
  for (const variable of e.variables.byScope.get(scope) ?? []) {
    if (!variable.isBoxed) continue;
    e.evaluate(assignment(t.identifier(variable.name), newBox(e, variable)));
    emitMirrors(e, [variable.name]);
  }
}

function newBox({ names }: Emitter, { sourceName, kind }: Variable, ...value: t.Expression[]): t.Expression {
  return names.call("box", names.local("top"), t.stringLiteral(sourceName), t.stringLiteral(kind), ...value);
}

/** Declared functions exist from the start of their block. */
export function emitFunctions(e: Emitter, statements: t.Statement[]): void {
  for (const declaration of statements) {
    const target = e.variables.declared.get(declaration);
    if (!t.isFunctionDeclaration(declaration) || !declaration.id || !target) continue;
    const { name } = declaration.id;
    // Anonymous, so that its name still means the variable. In place, because it may be a body, compiled later.
    const definition = Object.assign(t.toExpression(declaration), { id: null });
    e.evaluate(assignment(target, named(t.stringLiteral(name), definition)));
    emitMirrors(e, Object.keys(t.getBindingIdentifiers(target)));
  }
}

/** See Note [Where a variable lives]. */
export function emitMirrors(e: Emitter, names: string[]): void {
  for (const name of names)
    for (const update of mirrorUpdate(e.variables.byName.get(name))) e.evaluate(update);
}

export function mirrorUpdate(variable: Variable | undefined): t.Expression[] {
  return variable?.mirror ? [assignment(t.identifier(variable.mirror), t.identifier(variable.name))] : [];
}

/** What gives the next iteration of a `for` loop its own copy of each boxed variable of the head. */
export function boxCopies(e: Emitter, loop: t.ForStatement): t.Expression[] {
  return (e.variables.byScope.get(loop) ?? []).flatMap((variable) => {
    if (!variable.isBoxed) return [];
    const box = t.identifier(variable.name);
    return [assignment(box, newBox(e, variable, dot(box, "value"))), ...mirrorUpdate(variable)];
  });
}
