/** Something that can be in one `LinkedList` at a time. */
export interface Linked<Member> {
  previous: Member | null;
  next: Member | null;
}

/** A first-in first-out list from which any member can be taken in one step. The members hold the links themselves. */
export class LinkedList<Member extends Linked<Member>> {
  first: Member | null = null;
  size = 0;
  last: Member | null = null;

  /** Puts `member` after `previous`, or first if that is `null`. */
  insert(member: Member, previous = this.last): Member {
    const next = previous === null ? this.first : previous.next;
    member.previous = previous;
    member.next = next;
    if (previous === null) this.first = member;
    else previous.next = member;
    if (next === null) this.last = member;
    else next.previous = member;
    this.size++;
    return member;
  }

  /** Does nothing if `member` has been removed already. */
  remove(member: Member): void {
    const { previous, next } = member;
    if (previous === null && this.first !== member) return;
    if (previous === null) this.first = next;
    else previous.next = next;
    if (next === null) this.last = previous;
    else next.previous = previous;
    member.previous = member.next = null;
    this.size--;
  }

  members(): Member[] {
    const members = [];
    for (let member = this.first; member !== null; member = member.next) members.push(member);
    return members;
  }
}

export interface Link<T> extends Linked<Link<T>> {
  readonly item: T;
}

/** The same list for items of any kind, each of which gets a link. */
export class Chain<T> extends LinkedList<Link<T>> {
  add(item: T, previous = this.last): Link<T> {
    return this.insert({ item, previous: null, next: null }, previous);
  }

  shift(): T | undefined {
    const { first } = this;
    if (first !== null) this.remove(first);
    return first?.item;
  }

  toArray(): T[] {
    return this.members().map(({ item }) => item);
  }
}
