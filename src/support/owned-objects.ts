/*
 * Note [Owned objects]
 *
 * Plain JavaScript reads and writes an owned object, so nobody is told of a change. Each object has a cell, which holds
 * the last note of its contents. A snapshot compares every object with its note, and writes a new note where they differ.
 * Going back checks out the notes of that time, and puts back each object that differs from its own. So both take time in
 * proportion to all that is owned, and space in proportion to what has changed.
 *
 * An object stays owned in its branch when it is taken out of what held it, because a variable may still hold it.
 */
import { Loops, loopsOver } from "./keyed-loops.js";
import { forEachHeld, isFinal, matches, noteOf, putBack, type Note } from "./notes.js";
import { isObject, meantToBeShared, natureOf } from "./object-kinds.js";
import { Cell, History, type Version } from "./versions.js";

/** What is known of an object outside its owner. It does not keep the owner alive. */
export interface Claim {
  /** What the object goes back to in the branches that do not own it. */
  readonly first: Note;
  /** Stands for the store that has made the claim. */
  readonly owner: symbol;
  readonly madeAt: number;
  /**
   * The last round in which a store put the object back, and when that store had claimed it, or 0 if it owns it still.
   * All claims on one object share this. Of the stores that go back in one round, the one with the least `since` is right.
   */
  readonly settled: { round: number; since: number };
  /** That branch is gone, and the object could not be put back. */
  isSpoilt: boolean;
}

/** The objects of a branch are a list, which shares its tail with those of the branches before it. */
interface Member {
  readonly object: object;
  readonly cell: Cell;
  readonly claim: Claim;
  readonly isFinal: boolean;
  readonly loops: Loops | null;
  readonly count: number;
  readonly older: Member | null;
}

export interface Snapshot {
  readonly version: Version;
  readonly newest: Member | null;
  readonly bookmarks: readonly (() => void)[];
}

/** The latest claim on each object that has ever been owned. */
export const claims: WeakMap<object, Claim> = /* @__PURE__ */ new WeakMap();

let clock = 0;

export class OwnedObjects {
  /** Some object could not be put back, so no branch can be trusted any more. */
  isSpoilt = false;
  readonly identity: symbol = Symbol();
  private readonly history = new History();
  private readonly members = new Map<object, Member>();
  private newest: Member | null = null;

  /** `onHidden` is told of whatever can be reached and cannot be seen. */
  constructor(private readonly onHidden: (hidden: string) => void) {}

  /** Whether another branch may change it. */
  mayChange(object: object): boolean {
    return this.members.get(object)?.isFinal === false;
  }

  add(root: object): void {
    const member = this.members.get(root);
    const found: object[] = [];
    if (member === undefined) found.push(root);
    else this.renew(member, found);
    this.adopt(found);
  }

  snapshot(): Snapshot {
    const found: object[] = [];
    const bookmarks: (() => void)[] = [];
    for (let member = this.newest; member !== null; member = member.older) {
      this.renew(member, found);
      if (member.loops?.running.size)
        for (const loop of member.loops.running) bookmarks.push(loop.bookmark());
    }
    this.adopt(found);
    return { version: this.history.commit(), newest: this.newest, bookmarks };
  }

  /** With no snapshot, it goes back to before anything was owned. Then no cell matters, and any version will do. */
  restore(snapshot: Snapshot | null, round: number): void {
    const { newest = null, bookmarks = [] } = snapshot ?? {};
    if (snapshot !== null) this.history.checkOut(snapshot.version);
    const joining: Member[] = [];
    for (let from = this.newest, to = newest; from !== to;) {
      if (from !== null && from.count >= (to?.count ?? 0)) {
        this.release(from, round);
        from = from.older;
      } else if (to !== null) {
        joining.push(to);
        to = to.older;
      }
    }
    for (const member of joining) this.members.set(member.object, member);
    this.newest = newest;
    for (let member = newest; member !== null; member = member.older) {
      if (member.isFinal) continue;
      member.claim.settled.round = round;
      member.claim.settled.since = 0;
      if (!bringTo(member.object, noteIn(member))) this.isSpoilt = true;
      if (member.loops?.running.size) member.loops.running.clear();
    }
    for (const goBack of bookmarks) goBack();
  }

  private renew(member: Member, found: object[]): void {
    const { object, cell } = member;
    const old = noteIn(member);
    if (member.isFinal || matches(object, old) || meantToBeShared.has(object)) return;
    const note = noteOf(object, old.kind, old.isDense);
    this.history.write(cell, note);
    this.findIn(note, found);
  }

  private findIn(note: Note, found: object[]): void {
    forEachHeld(note, (held) => {
      if (isObject(held) && !this.members.has(held)) found.push(held);
    });
  }

  private adopt(found: object[]): void {
    for (let object = found.pop(); object !== undefined; object = found.pop()) {
      if (this.members.has(object)) continue;
      const { kind, hidden } = natureOf(object);
      if (hidden !== null) this.onHidden(hidden);
      if (kind === null) continue;
      const first = noteOf(object, kind);
      const earlier = claims.get(object);
      if (earlier?.isSpoilt && earlier.owner === this.identity) this.isSpoilt = true;
      const settled = earlier?.settled ?? { round: 0, since: 0 };
      const claim = { first, owner: this.identity, madeAt: ++clock, settled, isSpoilt: false };
      claims.set(object, claim);
      this.newest = {
        object,
        cell: new Cell(this.history.era(), first),
        claim,
        isFinal: isFinal(first),
        loops: kind === "Map" || kind === "Set" ? loopsOf(object) : null,
        count: (this.newest?.count ?? 0) + 1,
        older: this.newest,
      };
      this.members.set(object, this.newest);
      this.findIn(first, found);
    }
  }

  /** The object may be older than the choice, so the branch takes its changes with it. */
  private release({ object, claim }: Member, round: number): void {
    this.members.delete(object);
    const { settled, madeAt } = claim;
    if (settled.round === round && settled.since < madeAt) return;
    settled.round = round;
    settled.since = madeAt;
    // Most often no other branch can reach it, so a failure counts only if one owns it again.
    claim.isSpoilt = !bringTo(object, claim.first);
  }
}

function loopsOf(collection: object): Loops {
  const loops = loopsOver.get(collection) ?? new Loops();
  loopsOver.set(collection, loops);
  return loops;
}

function noteIn({ cell }: Member): Note {
  // These cells are given nothing else.
  return cell.content as Note;
}

function bringTo(object: object, note: Note): boolean {
  return meantToBeShared.has(object) || putBack(object, note);
}
