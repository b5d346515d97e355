/*
 * Note [One-shot captures]
 *
 * Some of the library's handlers show their continuations to no program, and resume each at most once. Whoever saves
 * something for a second resumption can then spare the work. Such a handler is known by its exit handler, which every
 * copy of its prompt has too.
 */

const exits = /* @__PURE__ */ new WeakSet<object>();

/** Gives `exit`, and promises that a handler that has it resumes no continuation twice. */
export function resumingOnce<Exit extends object>(exit: Exit): Exit {
  exits.add(exit);
  return exit;
}

export function resumesOnce({ exit }: { readonly exit: object | undefined }): boolean {
  return exit !== undefined && exits.has(exit);
}
