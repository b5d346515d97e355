import { Context, Effect } from "effect";

export const Orders = Context.Service("Orders");
export const Random = Context.Service("Random");
export const Prices = Context.Service("Prices");
export const Settings = Context.Service("Settings");
export const Ledger = Context.Service("Ledger");
export const Ids = Context.Service("Ids");
export const Clock = Context.Service("Clock");
export const Audit = Context.Service("Audit");

export const serve = Effect.fnUntraced(function* (orders) {
  const { nextItem } = yield* Orders;
  const { below } = yield* Random;
  const { priceOf } = yield* Prices;
  const { postage } = yield* Settings;
  const { credit } = yield* Ledger;
  const { fresh } = yield* Ids;
  const { now } = yield* Clock;
  const { note } = yield* Audit;
  for (let i = 0; i < orders; i++) {
    const item = yield* nextItem;
    const discount = yield* below(10);
    const price = yield* priceOf(item);
    yield* credit(price - discount + (yield* postage));
    yield* note(yield* fresh, yield* now);
  }
});
