export interface Link<T> {
  readonly item: T;
  previous: Link<T> | null;
  next: Link<T> | null;
}

/** A first-in first-out list from which any member can be taken in one step. */
export class Chain<T> {
  first: Link<T> | null = null;
  size = 0;
  last: Link<T> | null = null;

  /** Puts `item` after `previous`, or first if that is `null`. */
  add(item: T, previous = this.last): Link<T> {
    const next = previous === null ? this.first : previous.next;
    const link: Link<T> = { item, previous, next };
    if (previous === null) this.first = link;
    else previous.next = link;
    if (next === null) this.last = link;
    else next.previous = link;
    this.size++;
    return link;
  }

  /** Does nothing if `link` has been removed already. */
  remove(link: Link<T>): void {
    const { previous, next } = link;
    if (previous === null && this.first !== link) return;
    if (previous === null) this.first = next;
    else previous.next = next;
    if (next === null) this.last = previous;
    else next.previous = previous;
    link.previous = link.next = null;
    this.size--;
  }

  shift(): T | undefined {
    const { first } = this;
    if (first !== null) this.remove(first);
    return first?.item;
  }

  toArray(): T[] {
    const items = [];
    for (let link = this.first; link !== null; link = link.next) items.push(link.item);
    return items;
  }
}
