// V8 treats a module's binding as a constant only if it is a `const` and is not exported. Any other is loaded and
// checked at each use. So in the chunk of hot code, functions and classes become constants, and copies are exported.
import MagicString from "magic-string";

export const constantBindings = (chunkName) => ({
  name: "constant-bindings",
  renderChunk(code, { name }) {
    if (name !== chunkName) return null;
    const output = new MagicString(code);
    for (const node of this.parse(code).body) {
      if (node.type === "ExportNamedDeclaration") exportCopies(output, node);
      if (node.type !== "FunctionDeclaration" && node.type !== "ClassDeclaration") continue;
      output.remove(node.id.start, node.id.end);
      output.prependRight(node.start, `const ${node.id.name} = `).appendLeft(node.end, ";\n");
      // A declared function could be used from the start of the module.
      if (node.type === "FunctionDeclaration" && node.start > 0) output.move(node.start, node.end, 0);
    }
    return { code: output.toString(), map: output.generateMap({ hires: "boundary" }) };
  },
});

function exportCopies(output, { start, specifiers }) {
  for (const { local, exported, start: from, end: to } of specifiers) {
    output.prependRight(start, `const ${local.name}$exported = ${local.name};\n`);
    output.overwrite(from, to, `${local.name}$exported as ${exported.name}`);
  }
}
