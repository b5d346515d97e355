export function serve(orders, { nextItem, below, priceOf, postage, credit, fresh, now, note }) {
  for (let i = 0; i < orders; i++) {
    const item = nextItem();
    const discount = below(10);
    const price = priceOf(item);
    credit(price - discount + postage());
    note(fresh(), now());
  }
}
