export function byId<Element extends HTMLElement>(id: string, type: new () => Element): Element {
  const found = document.getElementById(id);
  if (found instanceof type) return found;
  throw new Error(`The page has no #${id}.`);
}

/** Strings become text nodes. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** Scrolls the list, and never the page around it. */
export function reveal(item: HTMLElement, list: HTMLElement): void {
  const [inner, outer] = [item.getBoundingClientRect(), list.getBoundingClientRect()];
  const shift = (start: number, size: number, room: number): number =>
    Math.min(start, Math.max(start + size - room, 0));
  list.scrollBy(
    shift(inner.left - outer.left, inner.width, list.clientWidth),
    shift(inner.top - outer.top, inner.height, list.clientHeight),
  );
}
