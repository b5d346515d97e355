import * as t from "@babel/types";
import type { Emitter } from "./emitter.js";
import { emitAssignment } from "./patterns.js";
import { emitCatching, emitThrow } from "./throws.js";
import { assignment, dot, isAnonymousDefinition, named, placed } from "../syntax.js";

/** Declares `id`, and disposes of its value however `emitScope` is left. Each branch that leaves does so. */
export function emitUsing(
  e: Emitter,
  id: t.Node,
  lowerValue: () => t.Expression,
  emitScope: () => void,
): void {
  const { names } = e;
  const resource = e.temporary();
  e.withTemporaries(() => {
    const value = lowerValue();
    const takesName = t.isIdentifier(id) && isAnonymousDefinition(value);
    e.store(
      resource,
      placed(names.call("acquire", takesName ? named(t.stringLiteral(id.name), value) : value), id),
    );
    emitAssignment(e, id, () => dot(resource, "value"));
  });
  const error = names.local("value");
  const onError = assignment(error, names.call("disposeAfter", resource, error));
  emitCleanUp(e, resource, emitScope, onError, placed(names.call("dispose", resource), id));
}

/** A native `try`, for clean-up that cannot yield. It runs `onError`, with the exception in `value`, or else `onExit`, but neither to suspend. */
export function emitCleanUp(
  e: Emitter,
  held: t.Identifier,
  emitScope: () => void,
  onError: t.Expression,
  onExit: t.Expression,
): void {
  const scope = e.block(() =>
    emitCatching(e, emitScope, (error) => {
      e.evaluate(onError);
      // Once it is forgotten, the `finally` has nothing to clean up.
      e.store(held, t.nullLiteral());
      emitThrow(e, error);
    }),
  );
  // Suspending also leaves the `try`, with `at` set.
  const finalizer = t.blockStatement([e.upTo(0, t.expressionStatement(onExit))]);
  e.compound(t.tryStatement(scope.node, null, finalizer), scope);
}
