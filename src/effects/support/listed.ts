import { requireIterable } from "../../machine/diagnostics/checks.js";

/** The items of a finite iterable, and what it threw after them, if it did. */
export interface Listed<T> {
  readonly all: readonly T[];
  readonly failure: { readonly error: unknown } | null;
}

/** Copies `items`. A failure is kept for the read that reaches it. */
export function listed<T>(items: Iterable<T>, what: string): Listed<T> {
  requireIterable(items, what);
  const all: T[] = [];
  try {
    for (const item of items) all.push(item);
  } catch (error) {
    return { all, failure: { error } };
  }
  return { all, failure: null };
}
