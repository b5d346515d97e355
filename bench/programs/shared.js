// The data and arithmetic that every JavaScript system shares, so that they differ in control flow alone.

export const mix = (x, y) => Math.abs(x - 503 * y + 37) % 1009;

/** A complete binary tree whose nodes at height h hold h. Both children are one object; a leaf is null. */
export function tree(height) {
  if (height === 0) return null;
  const child = tree(height - 1);
  return { left: child, value: height, right: child };
}

/** The linked list from, from - 1 … 0. */
export function descending(from) {
  let list = null;
  for (let head = 0; head <= from; head++) list = { head, tail: list };
  return list;
}

/** Whether a queen in `row` is safe from `queens`, a linked list of rows with the nearest column first. */
export function isSafe(row, queens) {
  for (let distance = 1, q = queens; q !== null; distance++, q = q.tail) {
    if (q.head === row || q.head === row + distance || q.head === row - distance) return false;
  }
  return true;
}

export const maximum = (numbers) => numbers.reduce((a, b) => Math.max(a, b));

export const MODULUS = 1_000_000_007;
export const hashTriple = (a, b, c) => (53 * a + 2809 * b + 148877 * c) % MODULUS;

export const DOLLAR = 36;
export const NEWLINE = 10;
export const END = -1;

/** Each call of the result gives a character: a newline, then lines of 1 … n dollars, then END. */
export function dollarSource(n) {
  let line = 0;
  let left = 0;
  return () => {
    if (line > n) return END;
    if (left === 0) {
      left = ++line;
      return NEWLINE;
    }
    left--;
    return DOLLAR;
  };
}
