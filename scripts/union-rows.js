/*
 * Rewrites the built declarations, so that wherever an `Eff` is taken, a union of different ones is taken too.
 *
 * Given `flag ? a : b` for an `Eff<A, E>`, TypeScript infers `E` from one branch and refuses the other. Only a bare type
 * parameter is inferred as the whole union. So each such place in a generic signature gets one beside it:
 *
 *   lazy<A, E>(make: () => Eff<A, E>): Eff<A, E>
 *   lazy<A, E = never, M1 extends Eff<unknown, unknown> = never>(make: () => Eff<A, E> | M1): Eff<A | ValueOf<M1>, E | EffectsOf<M1>>
 *
 * Explicit type arguments mean what they did, and the source and the API reference keep the plain signatures.
 */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import MagicString from "magic-string";
import ts from "typescript";

const TYPES = "dist/types";
const FOLDERS = ["core", "effects", "control", "concurrent", "process"];

const isSignature = (node) =>
  ts.isFunctionDeclaration(node) || ts.isMethodSignature(node) || ts.isFunctionTypeNode(node);
const nameOf = (type) => (ts.isTypeReferenceNode(type) ? type.typeName.getText() : undefined);

function descendants(node, found = []) {
  found.push(node);
  node.forEachChild((child) => void descendants(child, found));
  return found;
}

/** The `Eff` that a parameter takes, itself or as the result of a function. */
function takenBy({ type }) {
  const taken = type && ts.isFunctionTypeNode(type) ? type.type : type;
  return taken && nameOf(taken) === "Eff" && taken.typeArguments.length === 2 ? taken : undefined;
}

/** The places of `signature` to widen. Each has the names of the type parameters that it adds to. */
function placesIn(signature) {
  const free = signature.typeParameters.filter(({ constraint }) => !constraint).map(({ name }) => name.text);
  return signature.parameters.flatMap((parameter) => {
    const eff = takenBy(parameter);
    if (eff === undefined) return [];
    const [value, row] = eff.typeArguments;
    const isOwn = (type) =>
      free.includes(nameOf(type)) &&
      descendants(parameter).filter((node) => nameOf(node) === nameOf(type)).length === 1;
    // In `E | Prompt`, the other members are harmless to add if the result performs them anyway.
    const members =
      ts.isUnionTypeNode(row) && signature.type.getText().includes(row.getText()) ? row.types : [row];
    const effects = members.find(isOwn);
    return effects
      ? [{ eff, effects: nameOf(effects), value: isOwn(value) ? nameOf(value) : undefined }]
      : [];
  });
}

function widen(output, signature, helpers) {
  const places = placesIn(signature);
  if (places.length === 0) return;
  const additions = new Map();
  const add = (name, type) => additions.set(name, `${additions.get(name) ?? ""} | ${type}`);
  const parameters = places.map(({ eff, effects, value }, index) => {
    const union = `M${index + 1}`;
    output.appendLeft(eff.end, ` | ${union}`);
    add(effects, `${helpers}.EffectsOf<${union}>`);
    if (value) add(value, `${helpers}.ValueOf<${union}>`);
    return `, ${union} extends Eff<${value ? "unknown" : eff.typeArguments[0].getText()}, unknown> = never`;
  });
  const unchanged = new Set(places.flatMap(({ eff }) => descendants(eff)));
  for (const node of descendants(signature)) {
    if (!additions.has(nameOf(node)) || unchanged.has(node)) continue;
    output.prependRight(node.getStart(), "(").appendLeft(node.end, `${additions.get(nameOf(node))})`);
  }
  // A function that only throws gives nothing to infer its row from.
  const rows = places.map(({ effects }) => effects);
  for (const { name, constraint, default: given } of [...signature.typeParameters].reverse()) {
    if (constraint || !rows.includes(name.text)) break;
    if (!given) output.appendLeft(name.end, " = never");
  }
  output.appendLeft(signature.typeParameters.at(-1).end, parameters.join(""));
}

for (const folder of FOLDERS) {
  for (const name of readdirSync(join(TYPES, folder), { recursive: true }).filter((each) =>
    each.endsWith(".d.ts"),
  )) {
    const file = join(TYPES, folder, name);
    const text = readFileSync(file, "utf8");
    const helpers = `import("${relative(dirname(file), join(TYPES, "machine/eff.js")).replaceAll(sep, "/")}")`;
    const output = new MagicString(text);
    for (const node of descendants(ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true))) {
      // A signature inside a parameter is one that the library implements, or calls.
      if (isSignature(node) && node.typeParameters && !ts.findAncestor(node, ts.isParameter))
        widen(output, node, helpers);
    }
    writeFileSync(file, output.toString());
  }
}
