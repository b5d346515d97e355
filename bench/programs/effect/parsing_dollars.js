import { Context, Effect } from "effect";
import { DOLLAR, dollarSource, END, NEWLINE } from "../shared.js";

const Read = Context.Service("Read");
const Emit = Context.Service("Emit");
const stop = Effect.fail("stop");

const parse = Effect.fnUntraced(function* () {
  const { read } = yield* Read;
  const { emit } = yield* Emit;
  for (let count = 0; ;) {
    const char = yield* read;
    if (char === DOLLAR) {
      count++;
    } else if (char === NEWLINE) {
      yield* emit(count);
      count = 0;
    } else {
      return yield* stop;
    }
  }
});

export default function main(n) {
  const next = dollarSource(n);
  const read = Effect.suspend(() => {
    const char = next();
    return char === END ? stop : Effect.succeed(char);
  });
  let sum = 0;
  const emit = (count) =>
    Effect.sync(() => {
      sum += count;
    });
  parse().pipe(
    Effect.provideService(Read, { read }),
    Effect.catch(() => Effect.void),
    Effect.provideService(Emit, { emit }),
    Effect.runSync,
  );
  return sum;
}
