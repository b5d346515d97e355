/* The fields by which a frame tells runtime/sharing.ts what to watch. */
import * as t from "@babel/types";
import type { Path as WatchedPath, Watched } from "../../runtime/sharing.js";
import type { Path } from "../analysis/made.js";
import { savedVariables } from "../analysis/variables.js";
import { placeIn } from "../places.js";
import type { Emitter } from "./emitter.js";

export function watchingFields({ variables, settings: { hasWarnings, label } }: Emitter): t.ObjectProperty[] {
  if (!hasWarnings || label === null) return [];
  const makers: string[] = [];
  const encode = (path: Path): WatchedPath =>
    path.flatMap((key): WatchedPath => {
      if (!key) return [null];
      if (typeof key === "string") return [key];
      return [makers.push(key.name) - 1, ...(key.method === undefined ? [] : [key.method])];
    });
  const watched = savedVariables(variables).flatMap(({ sourceName, declaration, made }, index): Watched[] => {
    if (made === undefined) return [];
    const entry: Watched = [`v${index}`, sourceName, placeIn(label, declaration), made.objects.map(encode)];
    if (made.closures.length > 0)
      entry[4] = made.closures.map(({ keys, lastCall }) => [encode(keys), lastCall.loc?.end.line ?? 0]);
    return [entry];
  });
  if (watched.length === 0) return [];
  const fields = [t.objectProperty(t.identifier("watched"), t.stringLiteral(JSON.stringify(watched)))];
  // A function, because an import may not have its value yet.
  const lazyMakers = t.arrowFunctionExpression(
    [],
    t.arrayExpression(makers.map((name) => t.identifier(name))),
  );
  return makers.length === 0 ? fields : [...fields, t.objectProperty(t.identifier("makers"), lazyMakers)];
}
