/** A list that grows at its end without changing, so that branches can share what they have in common. */
export type List<A> = { readonly last: A; readonly before: List<A> } | null;

export function listToArray<A>(list: List<A>): A[] {
  const items: A[] = [];
  for (let link = list; link !== null; link = link.before) items.push(link.last);
  return items.reverse();
}
