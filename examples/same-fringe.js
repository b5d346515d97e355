// Do two trees have the same leaves in the same order? Two walks take turns, and stop at the first difference.
import { connect, coroutine, fn, gen, input, run } from "eff-vm";

const Leaves = coroutine("Leaves");
const Left = input("Left");
const Right = input("Right");

// A tree is a leaf, or an array of trees.
const walk = fn(function* (tree) {
  if (!Array.isArray(tree)) return yield* Leaves.yield(tree);
  for (const child of tree) yield* walk(child);
});

const compare = gen(function* () {
  for (let count = 0; ; count++) {
    const left = yield* Left.read();
    const right = yield* Right.read();
    if (left.done && right.done) return `the same ${count} leaves`;
    if (left.done || right.done || left.value !== right.value) return `different at leaf ${count + 1}`;
  }
});

const sameFringe = (a, b) => run(connect(Leaves, Left, walk(a), connect(Leaves, Right, walk(b), compare)));

console.log("two shapes:", sameFringe([1, [2, 3]], [[1, 2], [], 3]));
console.log("two orders:", sameFringe([1, [2, 3]], [[1, 3], 2]));
console.log("two lengths:", sameFringe([1, 2], [1, 2, 3]));

const endless = [1];
endless.push(endless);
console.log("an endless tree:", sameFringe(endless, [1, 1, 1, 2]));

const numbers = Array.from({ length: 100_000 }, (_, i) => i);
const leaningLeft = numbers.reduce((tree, leaf) => [tree, leaf]);
const leaningRight = numbers.reduceRight((tree, leaf) => [leaf, tree]);
console.log("two deep trees:", sameFringe(leaningLeft, leaningRight));
