// Dining philosophers. explore finds the deadlock, simulate replays it, and a rule about order mends it.
import { gen, IO } from "eff-vm";
import { explore, fork, lock, runLock, scope, simulate } from "eff-vm/concurrent";

const names = ["Hypatia", "Kant", "Laozi"];
const chopsticks = names.map((_, seat) => lock(`Chopstick${seat}`));

// `order` says which of two chopsticks a philosopher picks up first.
function dinner(order, say = () => {}) {
  const dine = (seat) => {
    const [first, second] = order(seat, (seat + 1) % names.length);
    const take = (index, next) =>
      chopsticks[index].hold(
        IO.sync(() => say(`${names[seat]} takes Chopstick${index}`)).flatMap(() => next),
      );
    return take(
      first,
      take(
        second,
        IO.sync(() => say(`${names[seat]} eats`)),
      ),
    );
  };
  const table = gen(function* () {
    for (const [seat, name] of names.entries()) yield* fork(dine(seat), { name });
  });
  // The locks go around the scope, where its children can see them.
  return chopsticks.reduce((body, chopstick) => runLock(chopstick, body), scope(table));
}

const leftFirst = (left, right) => [left, right];
const lowerFirst = (left, right) => [Math.min(left, right), Math.max(left, right)];

function firstFailure(program) {
  for (const interleaving of explore(program)) if (!interleaving.ok) return interleaving;
  return null;
}

simulate(dinner(leftFirst));
console.log("Left first, one after another: everyone eats.");

const { error, schedule } = firstFailure(dinner(leftFirst));
console.log(`\nLeft first, in every order: a ${error.name}. The replay:`);
try {
  simulate(
    dinner(leftFirst, (line) => console.log(`  ${line}`)),
    { schedule },
  );
} catch (replayed) {
  console.log(replayed.message);
}

// With no bound stated, explore throws if it cannot try everything.
const mended = firstFailure(dinner(lowerFirst));
console.log(`\nLower number first, in every order: ${mended ? mended.error.message : "everyone eats."}`);
