import { Effect } from "effect";
import { terms } from "../inputs.js";
import { infer, Types, Warnings } from "./type_checker/infer.js";

const countMistakes = Effect.fnUntraced(function* (n) {
  let mistakes = 0;
  for (let i = 0; i < n; i++) {
    const type = yield* Effect.catch(infer(terms[i % terms.length]), () => Effect.succeed(null));
    if (type === null) mistakes++;
  }
  return mistakes;
});

export default function main(n) {
  const warnings = [];
  const tell = (name) => Effect.sync(() => void warnings.push(name));
  const program = countMistakes(n).pipe(
    Effect.provideService(Types, null),
    Effect.provideService(Warnings, { tell }),
  );
  return Effect.runSync(program) + warnings.length;
}
