import { nextSeed, prices } from "../inputs.js";
import { mix } from "../shared.js";
import { serve } from "./eight_effects/shop.js";

export default function main(n) {
  let item = 0,
    seed = 1,
    balance = 0,
    id = 0,
    time = 0,
    digest = 0;
  serve(n, {
    nextItem: () => (item = (item + 3) % prices.length),
    below: (limit) => (seed = nextSeed(seed)) % limit,
    priceOf: (wanted) => prices[wanted],
    postage: () => 5,
    credit: (amount) => void (balance += amount),
    fresh: () => ++id,
    now: () => (time += 3),
    note: (order, at) => void (digest = mix(order + at, digest)),
  });
  return balance + digest;
}
