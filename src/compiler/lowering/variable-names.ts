/* What a frame says about its own fields, so that trace/variables.ts can list them under the names of the source. */
import * as t from "@babel/types";
import type { Variable } from "../analysis/variables.js";
import { contains, endOf, startOf } from "../syntax.js";
import type { Emitter } from "./emitter.js";

interface Declared {
  readonly scope: t.Node;
  readonly variable: Variable;
}

/** The field `names` for a frame that saves the variables named in `saved`. `Saved` gives its format. */
export function namingFields(e: Emitter, saved: string[]): t.ObjectProperty[] {
  if (e.settings.label === null) return [];
  const fields = new Map(saved.map((name, index) => [name, `v${index}`]));
  const declared = [...e.variables.byScope]
    .flatMap(([scope, variables]) => variables.map((variable) => ({ scope, variable })))
    .sort((a, b) => a.variable.setAt - b.variable.setAt);
  const scopesByName = new Map<string, t.Node[]>();
  for (const { scope, variable } of declared)
    scopesByName.set(variable.sourceName, [...(scopesByName.get(variable.sourceName) ?? []), scope]);

  const entries = declared.flatMap((each) => {
    const { name, mirror, sourceName, isBoxed } = each.variable;
    const field = fields.get(mirror ?? name);
    if (field === undefined) return [];
    const isShown = visibilityOf(each, scopesByName.get(sourceName) ?? []);
    return runsOfPoints(e, isShown).map(
      (run) => `${field}${isBoxed ? "*" : ""} ${sourceName} ${run.join(" ")}`,
    );
  });
  const receiver = fields.get(e.names.local("this").name);
  if (receiver) entries.unshift(`${receiver} this ${runsOfPoints(e, () => true)[0].join(" ")}`);
  return entries.length === 0
    ? []
    : [t.objectProperty(t.identifier("names"), t.stringLiteral(entries.join()))];
}

/** Whether the name means this variable at an offset, and it has its value. `namesakes` are the scopes that declare the name. */
function visibilityOf({ scope, variable }: Declared, namesakes: t.Node[]): (offset: number) => boolean {
  // A later case may have been reached without passing the declaration.
  const ownCase =
    t.isSwitchStatement(scope) && scope.cases.find((each) => contains(each, variable.declaration));
  const end = endOf(ownCase || scope);
  const hiding = namesakes.filter((other) => other !== scope && contains(scope, other));
  return (offset) =>
    variable.setAt <= offset &&
    offset < end &&
    !hiding.some((other) => startOf(other) <= offset && offset < endOf(other));
}

/** The first and last of each run of resume points whose offsets pass `test`. */
function runsOfPoints({ points }: Emitter, test: (offset: number) => boolean): [number, number][] {
  const runs: [number, number][] = [];
  let open: [number, number] | null = null;
  for (const { number, offset } of points) {
    if (!test(offset)) open = null;
    else if (open === null) runs.push((open = [number, number]));
    else open[1] = number;
  }
  return runs;
}
