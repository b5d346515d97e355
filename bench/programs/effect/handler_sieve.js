import { Context, Effect } from "effect";

const Prime = Context.Service("Prime");

// Without `suspend`, asking outward would be plain JavaScript recursion, which overflows as n grows.
const excluding = (p, outer) => ({
  prime: (e) => Effect.suspend(() => (e % p === 0 ? Effect.succeed(false) : outer.prime(e))),
});

const sumPrimes = Effect.fnUntraced(function* (from, n, sum) {
  const service = yield* Prime;
  for (let i = from; i < n; i++) {
    if (yield* service.prime(i)) {
      return yield* Effect.provideService(sumPrimes(i + 1, n, sum + i), Prime, excluding(i, service));
    }
  }
  return sum;
});

export default (n) =>
  Effect.runSync(Effect.provideService(sumPrimes(2, n, 0), Prime, { prime: () => Effect.succeed(true) }));
