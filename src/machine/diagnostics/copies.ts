/*
 * Two copies of the package share no registers, so neither can run what the other made. They know each other's values
 * by shape, since an older release has no brand, and look only once a check has already failed.
 */

export const TWO_COPIES =
  "There are two copies of eff-vm in this program, and neither can use what the other made. " +
  "Find them with `npm ls eff-vm`, and keep one: run `npm dedupe`, or make eff-vm a peer dependency of the library.";

export function hasFields(value: unknown, ...fields: string[]): boolean {
  return typeof value === "object" && value !== null && fields.every((field) => field in value);
}

/** Compiled code depends on these fields, so every release has them. */
export function isShapedLikeEff(value: unknown): boolean {
  return hasFields(value, "a", "b", "c", "flatMap") && typeof Object(value).step === "function";
}

/** An effect keeps its definition under a symbol that is private to its copy. */
export function isShapedLikeEffect(value: unknown): boolean {
  const object = Object(value);
  return Object.getOwnPropertySymbols(object).some((key) =>
    hasFields(Object.getOwnPropertyDescriptor(object, key)?.value, "id", "name", "operations"),
  );
}
