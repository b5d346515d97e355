import { effect, handle, interpret, pure, run } from "eff-vm";
import { DOLLAR, dollarSource, END, NEWLINE } from "../shared.js";

const Read = effect("Read", ["read"]);
const Emit = effect("Emit", ["emit"]);
const Stop = effect("Stop", ["stop"]);

const parse = (count) =>
  Read.read().flatMap((char) => {
    if (char === DOLLAR) return parse(count + 1);
    if (char === NEWLINE) return Emit.emit(count).flatMap(() => parse(0));
    return Stop.stop();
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
  const fed = interpret(Read, parse(0), { read });
  const stopped = handle(Stop, fed, { stop: (h) => h.abort(undefined) });
  run(interpret(Emit, stopped, { emit }), options);
  return sum;
}
