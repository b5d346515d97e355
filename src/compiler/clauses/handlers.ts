/*
 * Wraps each object of clauses that only a handler can see as `clauses(written, direct)`. The written clauses stay: a tracer
 * runs them, and so does any operation that has no direct clause. This is done to the syntax tree before the bodies are looked
 * for, because the generators inside a direct clause have to be compiled too.
 */
import * as t from "@babel/types";
import { clausesOf, keyOf, type Clause } from "../analysis/clauses.js";
import type { ControlBody } from "../analysis/control-bodies.js";
import type { Surroundings } from "../analysis/definitions.js";
import { sureNamesIn } from "../analysis/sure-names.js";
import { analyse, forgetScopes } from "../babel.js";
import type { Names } from "../names.js";
import type { Pass } from "../passes/pass.js";
import { placeIn } from "../places.js";
import { onOneLine, replaceNode, spanning } from "../syntax.js";
import { directClause, stepClause } from "./direct-clause.js";

export interface Handlers {
  /** The calls of `clauses` that have been put in. */
  readonly wrappings: ReadonlySet<t.Node>;
  /** The records of the controls in direct clauses. */
  readonly controls: readonly ControlBody[];
}

export const NO_HANDLERS: Handlers = { wrappings: new Set(), controls: [] };

/** With a `label` for the file, each wrapping also says where its clauses are. */
export function compileHandlers(
  file: t.File,
  surroundings: Omit<Surroundings, "isSure">,
  passes: readonly Pass[],
  names: Names,
  label: string | null,
  hasMarks: boolean,
): Handlers {
  const wrappings = new Set<t.Node>();
  const controls: ControlBody[] = [];
  const seen = new Set<t.Node>();
  // Inside these no name is followed, or a clause that installs itself would be copied without end.
  const copiesByName = new Set<t.Node>();

  /** The outermost objects that are still to do. */
  function findObjects(): Map<t.ObjectExpression, Clause[]> {
    const found = new Map<t.ObjectExpression, Clause[]>();
    forgetScopes();
    const isSure = sureNamesIn(file);
    analyse(file).traverse({
      ObjectExpression(path) {
        // The handlers inside a direct clause are the ones that run, so only they get direct clauses of their own.
        if (wrappings.has(path.parent) && path.key === 0) return path.skip();
        if (seen.has(path.node)) return;
        seen.add(path.node);
        const followsNames = !path.findParent(({ node }) => copiesByName.has(node));
        const clauses = clausesOf(path, { ...surroundings, isSure }, followsNames);
        if (clauses === undefined) return;
        for (const pass of passes) for (const clause of clauses) pass.overClause?.(clause, { hasMarks });
        const direct = clauses.filter(({ isDirect, isStep }) => isDirect || isStep);
        if (direct.length === 0 && label === null) return;
        found.set(path.node, direct);
        path.skip();
      },
    });
    return found;
  }

  function propertyFor(clause: Clause): t.ObjectProperty {
    const direct = (clause.isStep && stepClause(clause, names)) || directClause(clause, names);
    if (clause.isNamed) copiesByName.add(direct);
    controls.push(...clause.controls);
    return spanning(t.objectProperty(t.stringLiteral(clause.operation), direct), clause.property);
  }

  for (let found = findObjects(); found.size > 0; found = findObjects()) {
    // All are written before any object is changed, since a named clause may hold another of the objects.
    const additions = [...found].map(([object, clauses]) => ({ object, direct: clauses.map(propertyFor) }));
    for (const { object, direct } of additions) {
      const written = t.removeComments({ ...object });
      // On one line, so that the lines after it keep their numbers.
      const added = onOneLine(spanning(t.objectExpression(direct), object));
      const places = label === null ? [] : [t.stringLiteral(placesOf(object, label))];
      wrappings.add(replaceNode(object, names.call("clauses", written, added, ...places)));
    }
  }
  return { wrappings, controls };
}

function placesOf({ properties }: t.ObjectExpression, label: string): string {
  // The loader may share its V8 with the program. A plain object would have the shape of the effect, and V8 would then
  // forget that the effect's fields hold functions.
  const places: Record<string, string> = Object.create(null);
  for (const property of properties) places[`${keyOf(property)}`] = placeIn(label, property);
  return JSON.stringify(places);
}
