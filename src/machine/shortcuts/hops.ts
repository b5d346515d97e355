import type { Operation } from "../kernel/handlers.js";
import { CLAUSE, segment, type Segment } from "../kernel/segments.js";

/**
 * What a clause is given in the place of `room`. If its operation has been forwarded, it is negative: minus the number of
 * hops, each of which is a clause that has gone without its mark. See Note [Forwarding] in forwarding.ts. A clause may
 * pass it on as room, since a step with less than none suspends as one with none does.
 */
export type RoomOrHops = number;

export function wasForwarded(roomOrHops: RoomOrHops): boolean {
  return roomOrHops < 0;
}

/** Puts the marks of the clauses that have forwarded `operation` on `top`. */
export function markHops(top: Segment, roomOrHops: RoomOrHops, operation: Operation): Segment {
  for (let hops = 0 - roomOrHops; hops > 0; hops--) top = segment(CLAUSE, top, operation);
  return top;
}
