// Exact probabilistic inference: the handler runs the rest of the model once for each outcome, and weighs the results.
// It resumes many times, so run it with `node --import eff-vm/register`.
import { effect, fn, forEach, gen, handle, pure, run } from "eff-vm";

// sample takes an array of [outcome, probability].
const Random = effect("Random", ["sample", "observe"], (self) => ({
  flip: (p) =>
    self.sample([
      [true, p],
      [false, 1 - p],
    ]),
  uniform: (items) => self.sample(items.map((item) => [item, 1 / items.length])),
}));

/** Gives [result, weight] for each run of the model that agrees with what it observes. */
const enumerate = (model) =>
  handle(Random, model, (result) => pure([[result, 1]]), {
    observe: (h, holds) => (holds ? pure(undefined) : h.abort([])),
    sample: (h, outcomes) =>
      h.control((k) =>
        forEach(outcomes, ([outcome, p]) =>
          k(outcome).map((runs) => runs.map(([result, weight]) => [result, p * weight])),
        ).map((branches) => branches.flat()),
      ),
  });

function printPosterior(question, model) {
  const weights = new Map();
  for (const [result, weight] of run(enumerate(model)))
    weights.set(result, (weights.get(result) ?? 0) + weight);
  const total = [...weights.values()].reduce((sum, weight) => sum + weight, 0);
  console.log(question);
  for (const [result, weight] of weights) console.log(`  ${result}: ${(weight / total).toFixed(4)}`);
}

const die = Random.uniform([1, 2, 3, 4, 5, 6]);
const firstDie = gen(function* () {
  const first = yield* die;
  yield* Random.observe(first + (yield* die) >= 10);
  return first;
});

// One in a hundred is ill, and the test is right nine times in ten.
const diagnosis = fn(function* (positiveTests) {
  const isIll = yield* Random.flip(0.01);
  for (let i = 0; i < positiveTests; i++) yield* Random.observe(yield* Random.flip(isIll ? 0.9 : 0.1));
  return isIll ? "ill" : "well";
});

printPosterior("The first of two dice that make 10 or more", firstDie);
printPosterior("After one positive test", diagnosis(1));
printPosterior("After two", diagnosis(2));
