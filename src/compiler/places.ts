import type * as t from "@babel/types";

/** Only the file's own name, so that a bundle gives no paths away. */
export function labelOf(filename: string): string {
  return filename.replace(/\?.*$/, "").replace(/^.*[\\/]/, "");
}

/** How errors, warnings and traces name the place of `node`, in the file that they call `label`. */
export function placeIn(label: string, { loc }: t.Node): string {
  const { line, column } = loc?.start ?? { line: 0, column: 0 };
  return `${label}:${line}:${column + 1}`;
}
