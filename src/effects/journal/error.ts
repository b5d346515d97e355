import { describe } from "../../machine/diagnostics/errors.js";

/** A journal cannot go on: the program differs from its past, an entry is damaged, or an outcome cannot be recorded. */
export class JournalError extends Error {
  override readonly name = "JournalError";
}

/** `problem`, followed by what `cause` says. */
export function causedBy(problem: string, cause: unknown): JournalError {
  const reason = cause instanceof Error ? `${cause.name}: ${cause.message}` : describe(cause);
  return new JournalError(`${problem} (${reason})`, { cause });
}

const MOST_SHOWN = 200;

/** The start of `data` as JSON. It is quick and does not throw, however large or deep a damaged entry is. */
export function show(data: unknown): string {
  let left = MOST_SHOWN;
  const cutShort = (_key: string, part: unknown): unknown =>
    left-- <= 0 ? undefined : typeof part === "bigint" ? `${part}n` : part;
  try {
    const text = JSON.stringify(data, cutShort) ?? describe(data);
    return text.length > MOST_SHOWN ? `${text.slice(0, MOST_SHOWN)}…` : text;
  } catch {
    return describe(data);
  }
}

/** A root and the keys that lead from it, as in `args[0].name`. */
export type Path = (string | number)[];

export function showPath([root, ...keys]: Path): string {
  const steps = keys.map((key) =>
    typeof key === "string" && /^[a-z_$][\w$]{0,40}$/i.test(key) ? `.${key}` : `[${show(key)}]`,
  );
  if (steps.length > 16) steps.splice(8, steps.length - 16, "…");
  return root + steps.join("");
}
