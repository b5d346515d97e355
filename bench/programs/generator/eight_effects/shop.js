import { effect, fn } from "eff-vm";

export const Orders = effect("Orders", ["nextItem"]);
export const Random = effect("Random", ["below"]);
export const Prices = effect("Prices", ["priceOf"]);
export const Settings = effect("Settings", ["postage"]);
export const Ledger = effect("Ledger", ["credit"]);
export const Ids = effect("Ids", ["fresh"]);
export const Clock = effect("Clock", ["now"]);
export const Audit = effect("Audit", ["note"]);

export const serve = fn(function* (orders) {
  for (let i = 0; i < orders; i++) {
    const item = yield* Orders.nextItem();
    const discount = yield* Random.below(10);
    const price = yield* Prices.priceOf(item);
    yield* Ledger.credit(price - discount + (yield* Settings.postage()));
    yield* Audit.note(yield* Ids.fresh(), yield* Clock.now());
  }
});
