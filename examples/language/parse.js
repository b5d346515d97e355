import { syntaxError } from "./errors.js";

const TOKEN = /\s+|;.*|[()]|"(?:[^"\\\n]|\\.)*"|[^\s();"]+|"/gu;
const ESCAPES = { n: "\n", t: "\t", '"': '"', "\\": "\\" };
// Forms are analysed on the JavaScript stack.
const MAX_NESTING = 500;

/** Gives a program's nodes. Each has `line`, `column`, and one of `items`, `name` and `value`. */
export function parse(text) {
  const open = [{ items: [] }];
  let line = 1;
  let column = 1;
  for (const [token] of text.matchAll(TOKEN)) {
    const at = { line, column };
    if (token === "(") {
      if (open.length > MAX_NESTING) throw syntaxError(`forms nest more than ${MAX_NESTING} deep`, at);
      const list = { ...at, items: [] };
      open.at(-1).items.push(list);
      open.push(list);
    } else if (token === ")") {
      if (open.length === 1) throw syntaxError("this ) closes nothing", at);
      open.pop();
    } else if (!/^[\s;]/.test(token)) {
      open.at(-1).items.push({ ...at, ...atom(token, at) });
    }
    for (const character of token) [line, column] = character === "\n" ? [line + 1, 1] : [line, column + 1];
  }
  if (open.length > 1) throw syntaxError("this ( is never closed", open.at(-1));
  return open[0].items;
}

function atom(token, at) {
  if (token === '"') throw syntaxError("this string is not closed on its line", at);
  if (token.startsWith('"')) return { value: unescape(token.slice(1, -1), at) };
  if (token === "true" || token === "false") return { value: token === "true" };
  if (/^[+-]?\d+$/.test(token)) return { value: BigInt(token) };
  if (/^[+-]?\.?\d/.test(token)) throw syntaxError(`${token} is not an integer`, at);
  const stray = /[^\p{L}\p{M}\p{N}+\-*/<>=!?_]/u.exec(token)?.[0];
  if (stray === undefined) return { name: token.normalize() };
  const code = stray.codePointAt(0).toString(16).toUpperCase().padStart(4, "0");
  const column = at.column + [...token].indexOf(stray);
  const shown = /\p{C}/u.test(stray) ? `U+${code}` : `${stray} (U+${code})`;
  throw syntaxError(`unexpected character ${shown}`, { ...at, column });
}

function unescape(text, at) {
  return text.replace(/\\(.)/gu, (escape, letter, index) => {
    if (letter in ESCAPES) return ESCAPES[letter];
    const column = at.column + [...text.slice(0, index)].length + 1;
    throw syntaxError(`unknown escape ${escape}`, { ...at, column });
  });
}
