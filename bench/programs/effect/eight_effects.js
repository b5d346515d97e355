import { Effect } from "effect";
import { nextSeed, prices } from "../inputs.js";
import { mix } from "../shared.js";
import { Audit, Clock, Ids, Ledger, Orders, Prices, Random, serve, Settings } from "./eight_effects/shop.js";

const { provideService, succeed, sync } = Effect;

export default function main(n) {
  let item = 0,
    seed = 1,
    balance = 0,
    id = 0,
    time = 0,
    digest = 0;
  serve(n).pipe(
    provideService(Orders, { nextItem: sync(() => (item = (item + 3) % prices.length)) }),
    provideService(Random, { below: (limit) => sync(() => (seed = nextSeed(seed)) % limit) }),
    provideService(Prices, { priceOf: (wanted) => succeed(prices[wanted]) }),
    provideService(Settings, { postage: succeed(5) }),
    provideService(Ledger, { credit: (amount) => sync(() => void (balance += amount)) }),
    provideService(Ids, { fresh: sync(() => ++id) }),
    provideService(Clock, { now: sync(() => (time += 3)) }),
    provideService(Audit, { note: (order, at) => sync(() => void (digest = mix(order + at, digest))) }),
    Effect.runSync,
  );
  return balance + digest;
}
