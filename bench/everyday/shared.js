/** Answers are kept below this, so that they stay small integers on every system. */
export const MODULUS = 1_000_003;

/** A full binary tree, `depth` levels deep, whose nodes hold their own height. */
export const tree = (depth) =>
  depth === 0 ? null : { left: tree(depth - 1), value: depth, right: tree(depth - 1) };

/** A thousand lines of a file, of which every fourth is no number. */
export const lines = Array.from({ length: 1000 }, (_, i) => (i % 4 === 3 ? `line ${i}` : String(i)));

/** The tokens of an arithmetic expression whose brackets nest `depth` deep. */
export function expressionTokens(depth) {
  if (depth === 0) return [7];
  return ["(", ...expressionTokens(depth - 1), "+", depth, "*", ...expressionTokens(depth - 1), "-", 1, ")"];
}

/** The items of an order. */
export const basket = [3, 1, 4, 1, 5];
