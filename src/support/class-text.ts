/* What only the text of a class or a function can tell. */

const STRINGS_AND_COMMENTS = /\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g;

export function sourceOf(made: object): string {
  return Function.prototype.toString.call(made);
}

export function codeOf(made: object): string {
  return sourceOf(made).replace(STRINGS_AND_COMMENTS, '""');
}

/** Whether its instances have any, also where a compiler has turned them into weak maps. */
export function hasPrivateMembers(made: object): boolean {
  const code = codeOf(made);
  const statics = Array.from(
    code.matchAll(/\bstatic\s+(?:(?:async|get|set)\s+)?\*?\s*#([^\s=;(}]+)/g),
    (m) => m[1],
  );
  const used = Array.from(code.matchAll(/\.#([\p{ID_Continue}$]+)/gu), (match) => match[1]);
  return used.some((name) => !statics.includes(name)) || /\b_+(?:privateAdd|classPrivateField)/.test(code);
}
