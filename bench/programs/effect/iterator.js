import { Context, Effect } from "effect";

const Emit = Context.Service("Emit");

const range = Effect.fnUntraced(function* (n) {
  const { emit } = yield* Emit;
  for (let i = 0; i <= n; i++) yield* emit(i);
});

export default function main(n) {
  let sum = 0;
  const emit = (value) =>
    Effect.sync(() => {
      sum += value;
    });
  Effect.runSync(Effect.provideService(range(n), Emit, { emit }));
  return sum;
}
