/* A tag stands in the text of a marked generator, and tells it from all others: see Note [Claims] in native/marks.ts. */

export function makeTag(hash: number, offset: number): string {
  return `eff:${(hash >>> 0).toString(36)}:${offset};`;
}

export function firstTagIn(text: string): string | undefined {
  return /eff:[0-9a-z]+:\d+;/.exec(text)?.[0];
}

export function isTag(text: string): boolean {
  return firstTagIn(text) === text;
}
