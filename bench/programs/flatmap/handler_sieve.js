import { effect, interpret, pure, run } from "eff-vm";

const Prime = effect("Prime", ["prime"]);

const excluding = (p, body) =>
  interpret(Prime, body, { prime: (e) => (e % p === 0 ? pure(false) : Prime.prime(e)) });

function sumPrimes(i, n, sum) {
  if (i >= n) return pure(sum);
  return Prime.prime(i).flatMap((isPrime) =>
    isPrime ? excluding(i, sumPrimes(i + 1, n, sum + i)) : sumPrimes(i + 1, n, sum),
  );
}

export default (n, options) =>
  run(interpret(Prime, sumPrimes(2, n, 0), { prime: () => pure(true) }), options);
