import { fail } from "./exits.js";

const REASONS = new Map([
  ["ENOENT", "it does not exist"],
  ["EEXIST", "it is not a directory"],
  ["ENOTDIR", "a part of that path is not a directory"],
  ["EISDIR", "it is a directory"],
  ["EACCES", "permission is denied"],
  ["EPERM", "permission is denied"],
  ["EROFS", "the file system is read-only"],
  ["ENOSPC", "the disk is full"],
]);

/** Ends the command with a plain sentence if the file system refuses `action`. */
export function orFail<A>(verb: "read" | "write to", path: string, action: () => A): A {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof Error && "code" in error)) throw error;
    return fail(`Cannot ${verb} ${path}: ${REASONS.get(String(error.code)) ?? error.message}.`);
  }
}
