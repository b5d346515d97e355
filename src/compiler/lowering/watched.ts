/* How compiled code tells runtime/sharing.ts what to watch. */
import * as t from "@babel/types";
import type { Path as WatchedPath, Watched } from "../../runtime/sharing.js";
import type { Made, Path } from "../analysis/made.js";
import { savedVariables } from "../analysis/variables.js";
import { lastLineOf, placeIn } from "../places.js";
import { replaceNode } from "../syntax.js";
import type { Emitter } from "./emitter.js";

/** The fields for a frame that saves the variables named in `saved`. */
export function watchingFields(e: Emitter, saved: string[]): t.ObjectProperty[] {
  const { hasWarnings, label } = e.settings;
  if (!hasWarnings || label === null) return [];
  const makers: string[] = [];
  const watched = savedVariables(e.variables).flatMap(({ sourceName, declaration, made }, index) =>
    made ? [entryFor(`v${index}`, sourceName, placeIn(label, declaration), made, makers)] : [],
  );
  const receiver = saved.indexOf(e.names.local("this").name);
  if (receiver >= 0) watched.push([`v${receiver}`, "this", placeIn(label, e.plan.body.node), [[]]]);
  if (watched.length === 0) return [];
  return [
    t.objectProperty(t.identifier("watched"), t.stringLiteral(JSON.stringify(watched))),
    ...lazily(makers).map((read) => t.objectProperty(t.identifier("makers"), read)),
  ];
}

/** Has each new object that leaves the call noted on its way. */
export function notePassed(e: Emitter): void {
  const { label } = e.settings;
  if (label === null) return;
  for (const [node, passed] of e.plan.passed) {
    if (e.isLowered(node) || !t.isExpression(node)) continue;
    const makers: string[] = [];
    const entry = entryFor("", passed.name, placeIn(label, passed.place), passed, makers);
    const details = [t.stringLiteral(JSON.stringify(entry)), ...lazily(makers)];
    e.variables.constantReads.delete(node);
    replaceNode(node, e.names.call("madeHere", e.names.local("top"), { ...node }, ...details));
  }
}

/** Adds to `makers` the imports that the entry refers to. */
function entryFor(field: string, name: string, where: string, made: Made, makers: string[]): Watched {
  const encode = (path: Path): WatchedPath =>
    path.flatMap((key): WatchedPath => {
      if (!key) return [null];
      if (typeof key !== "object") return [key];
      return [makers.push(key.name) - 1, ...(key.method === undefined ? [] : [key.method])];
    });
  const entry: Watched = [field, name, where, made.objects.map(encode)];
  if (made.closures.length > 0)
    entry[4] = made.closures.map(({ keys, lastCall }) => [encode(keys), lastLineOf(lastCall)]);
  return entry;
}

/** A function, because an import may not have its value yet. */
function lazily(makers: string[]): t.Expression[] {
  const imports = t.arrayExpression(makers.map((name) => t.identifier(name)));
  return makers.length === 0 ? [] : [t.arrowFunctionExpression([], imports)];
}
