/* Tells the branches that came to no result from the rest. When in doubt, a branch has a result, and stays on show. */
import type { TraceEvent } from "../../trace/index.js";
import type { Node } from "./forest.js";

/** A branch has failed only if the program said so. An empty one has just given nothing. */
export type DeadEnd = "failed" | "empty";

const NOTHING = /^(abort )?(undefined|null|\[\]|\{ ok: false \})$/;

/** Whether the event sends an operation by which a program gives a branch up. */
export function saysFailure(event: TraceEvent): boolean {
  if (event.kind !== "send") return false;
  return (
    /\.(empty|fail)$/.test(event.operation) || `${event.operation}(${event.args})` === "NonDet.choose([])"
  );
}

/** Those of its children are known. */
export function deadEndOf(node: Node): DeadEnd | undefined {
  const { parent, children, gave, branch, returnedAt } = node;
  const { outcome } = branch;
  if (parent === null || children.some(({ deadEnd }) => deadEnd === undefined)) return undefined;
  if (children.length === 0 && returnedAt === undefined) {
    const hasThrownError = gave === undefined && /^throw \w*Error\(/.test(outcome ?? "");
    if (node.failureDepth !== undefined || hasThrownError) return "failed";
  }
  // The library's searches count whatever is returned as a result, be it `null` or `[]`.
  if (node.isLibrarys && returnedAt !== undefined && outcome !== "undefined") return undefined;
  const isPassedOn = (value: string): boolean => children.some((child) => child.gave?.value === value);
  const values = [outcome, gave?.value].filter((value) => value !== undefined);
  if (!values.every((value) => NOTHING.test(value) || isPassedOn(value))) return undefined;
  if (children.length === 0) return values.length > 0 ? "empty" : undefined;
  return returnedAt === undefined && children.every(({ deadEnd }) => deadEnd === "failed")
    ? "failed"
    : "empty";
}
