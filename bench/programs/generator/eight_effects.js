import { interpret, pure, run } from "eff-vm";
import { nextSeed, prices } from "../inputs.js";
import { mix } from "../shared.js";
import { Audit, Clock, Ids, Ledger, Orders, Prices, Random, serve, Settings } from "./eight_effects/shop.js";

export default function main(n, options) {
  let item = 0,
    seed = 1,
    balance = 0,
    id = 0,
    time = 0,
    digest = 0;
  let app = serve(n);
  app = interpret(Orders, app, { nextItem: () => pure((item = (item + 3) % prices.length)) });
  app = interpret(Random, app, { below: (limit) => pure((seed = nextSeed(seed)) % limit) });
  app = interpret(Prices, app, { priceOf: (wanted) => pure(prices[wanted]) });
  app = interpret(Settings, app, { postage: () => pure(5) });
  app = interpret(Ledger, app, { credit: (amount) => pure(void (balance += amount)) });
  app = interpret(Ids, app, { fresh: () => pure(++id) });
  app = interpret(Clock, app, { now: () => pure((time += 3)) });
  app = interpret(Audit, app, { note: (order, at) => pure(void (digest = mix(order + at, digest))) });
  run(app, options);
  return balance + digest;
}
