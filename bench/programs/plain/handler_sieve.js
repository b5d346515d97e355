export default function handlerSieve(n) {
  let isPrime = () => true;
  let sum = 0;
  for (let i = 2; i < n; i++) {
    if (!isPrime(i)) continue;
    const outer = isPrime;
    isPrime = (e) => e % i !== 0 && outer(e);
    sum += i;
  }
  return sum;
}
