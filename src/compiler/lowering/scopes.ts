import * as t from "@babel/types";
import { emitDeclaring, mirrorUpdate, refreshing } from "./debugging.js";
import type { Emitter } from "./emitter.js";
import { assignment, dot, named } from "../syntax.js";
import type { Variable } from "../analysis/variables.js";

/** Emits the code that is in `scope`, after its boxes. */
export function emitScope(e: Emitter, scope: t.Node, emit: () => void): void {
  emitDeclaring(e, declaredInPlace(e, scope), () => {
    emitBoxes(e, scope);
    emit();
  });
}

/** The variables of `scope` that have not moved to the top of the function. */
export function declaredInPlace(e: Emitter, scope: t.Node): readonly Variable[] {
  return (e.settings.isDebug && e.variables.byScope.get(scope)) || [];
}

/** Gives the boxed variables of `scope` new boxes. */
export function emitBoxes(e: Emitter, scope: t.Node): void {
  for (const variable of e.variables.byScope.get(scope) ?? []) {
    if (!variable.isBoxed) continue;
    e.aside(t.expressionStatement(assignment(t.identifier(variable.name), newBox(e, variable))));
    emitMirrors(e, [variable.name]);
  }
  emitViewsOf(e, scope);
}

/** Has the views that are in sight show the new boxes of `scope`. */
export function emitViewsOf(e: Emitter, scope: t.Node): void {
  const inSight = declaredInPlace(e, scope).filter((variable) => e.visible.includes(variable));
  for (const refresh of refreshing(e.names, inSight)) e.aside(t.expressionStatement(refresh));
}

function newBox(
  { names, settings }: Emitter,
  { sourceName, kind }: Variable,
  ...value: t.Expression[]
): t.Expression {
  const box = names.call(
    "box",
    names.local("top"),
    t.stringLiteral(sourceName),
    t.stringLiteral(kind),
    ...value,
  );
  return settings.isDebug ? names.call("viewed", box) : box;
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

/** What gives the next iteration of a `for` loop its own copy of each boxed variable of the head. */
export function boxCopies(e: Emitter, loop: t.ForStatement): t.Expression[] {
  return (e.variables.byScope.get(loop) ?? []).flatMap((variable) => {
    if (!variable.isBoxed) return [];
    const box = t.identifier(variable.name);
    return [assignment(box, newBox(e, variable, dot(box, "value"))), ...mirrorUpdate(variable)];
  });
}
