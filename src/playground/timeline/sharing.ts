/* Which objects the stack and the continuations on show have in common, and which are a branch's own. */
import type { Sight, Value } from "../messages.js";
import type { Timeline } from "./timeline.js";

/** The stack, a continuation, or the variables outside them all. */
export interface Holder {
  readonly name: string;
  readonly values: readonly Value[];
  /** For a continuation: the index of its capture, and the stores that it has taken. */
  readonly capture?: { readonly index: number; readonly stores: readonly number[] };
  /** What it holds is shared, even if nothing else on show holds that. */
  readonly isCommon?: boolean;
}

/** An object as one holder has it. */
export interface Held {
  readonly object: number;
  readonly text: string;
  /** The names of all that share it, or none. */
  readonly sharers: readonly string[];
  readonly isOwn: boolean;
}

export class Sharing {
  private readonly holders = new Map<number, Set<Holder>>();
  /** The holders and the objects that point straight at each object. */
  private readonly pointers = new Map<number, Set<Holder | number>>();

  constructor(
    private readonly timeline: Timeline,
    private readonly index: number,
    holders: readonly Holder[],
  ) {
    for (const holder of holders) {
      const reached = new Set(holder.values.filter((value) => typeof value === "number"));
      for (const object of reached) addTo(this.pointers, object, holder);
      for (const object of reached) {
        const { sight, isPutBack } = this.look(holder, object);
        if (!isPutBack && !(holder.isCommon && sight?.store)) addTo(this.holders, object, holder);
        for (const [, inner] of sight?.holds ?? []) {
          addTo(this.pointers, inner, object);
          reached.add(inner);
        }
      }
    }
  }

  held(holder: Holder, object: number): Held {
    const { sight } = this.look(holder, object);
    const among = [...(this.holders.get(object) ?? [])];
    const isShared = among.includes(holder) && (among.length > 1 || holder.isCommon === true);
    return {
      object,
      text: sight?.text ?? "…",
      sharers: isShared ? among.map(({ name }) => name) : [],
      isOwn: !isShared && sight?.store !== undefined,
    };
  }

  /** The objects inside `object` that are shared or owned, where that does not follow from what they are in. */
  partsOf(holder: Holder, object: number): [way: string, part: Held][] {
    const ways = new Map([[object, ""]]);
    const parts: [string, Held][] = [];
    for (const [outer, way] of ways) {
      const whole = this.held(holder, outer);
      for (const [step, inner] of this.look(holder, outer).sight?.holds ?? []) {
        if (ways.has(inner)) continue;
        ways.set(inner, way + step);
        const part = this.held(holder, inner);
        const isNews = whole.sharers.length === 0 || (this.pointers.get(inner)?.size ?? 0) > 1;
        if (part.isOwn ? !whole.isOwn : part.sharers.length > 0 && isNews) parts.push([way + step, part]);
      }
    }
    return parts;
  }

  private look({ capture }: Holder, object: number): { sight?: Sight; isPutBack: boolean } {
    const sight = this.timeline.sightOf(object, this.index);
    return sight?.store !== undefined && capture?.stores.includes(sight.store)
      ? { sight: this.timeline.ownedSightOf(object, capture.index, sight.store), isPutBack: true }
      : { sight, isPutBack: false };
  }
}

function addTo<Item>(sets: Map<number, Set<Item>>, key: number, item: Item): void {
  sets.set(key, (sets.get(key) ?? new Set<Item>()).add(item));
}
