export default function countdown(n) {
  let state = n;
  const get = () => state;
  const put = (value) => {
    state = value;
  };
  for (;;) {
    const i = get();
    if (i === 0) return i;
    put(i - 1);
  }
}
