import { effect, gen, handle, interpret, pure, run } from "eff-vm";
import { DOLLAR, dollarSource, END, NEWLINE } from "../shared.js";

const Read = effect("Read", ["read"]);
const Emit = effect("Emit", ["emit"]);
const Stop = effect("Stop", ["stop"]);

const parse = gen(function* () {
  for (let count = 0; ;) {
    const char = yield* Read.read();
    if (char === DOLLAR) {
      count++;
    } else if (char === NEWLINE) {
      yield* Emit.emit(count);
      count = 0;
    } else {
      return yield* Stop.stop();
    }
  }
});

export default function main(n, options) {
  const next = dollarSource(n);
  const read = () => {
    const char = next();
    return char === END ? Stop.stop() : pure(char);
  };
  let sum = 0;
  const emit = (count) => {
    sum += count;
    return pure(undefined);
  };
  const fed = interpret(Read, parse, { read });
  const stopped = handle(Stop, fed, { stop: (h) => h.abort(undefined) });
  run(interpret(Emit, stopped, { emit }), options);
  return sum;
}
