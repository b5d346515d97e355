import { fn, IO, runIO } from "eff-vm";

const fetchSize = async (id) => id % 7;

const totalSize = fn(function* (n) {
  let total = 0;
  for (let id = 0; id < n; id++) total += yield* IO.promise(() => fetchSize(id));
  return total;
});

export default (n) => runIO(totalSize(n));
