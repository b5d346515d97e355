import { effect, fn, interpret, pure, run } from "eff-vm";

const Prime = effect("Prime", ["prime"]);

const excluding = (p, body) =>
  interpret(Prime, body, { prime: (e) => (e % p === 0 ? pure(false) : Prime.prime(e)) });

const sumPrimes = fn(function* (from, n, sum) {
  for (let i = from; i < n; i++) {
    if (yield* Prime.prime(i)) return yield* excluding(i, sumPrimes(i + 1, n, sum + i));
  }
  return sum;
});

export default (n, options) =>
  run(interpret(Prime, sumPrimes(2, n, 0), { prime: () => pure(true) }), options);
