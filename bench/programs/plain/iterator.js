function range(n, emit) {
  for (let i = 0; i <= n; i++) emit(i);
}

export default function iterator(n) {
  let sum = 0;
  range(n, (value) => {
    sum += value;
  });
  return sum;
}
