// Random searches with cuts, as data; what they mean, by a reference that uses no effects; and the same as an `Eff`.
import { Cut, lazy, NonDet, once, pure, runCut } from "eff-vm";
import { dice } from "../compiler/random/dice.js";
import { Amb } from "../support/programs.js";

/** Each step may change a total. A branch's result is its last total. */
export function randomProgram(seed) {
  const { below, pick } = dice(seed);
  const block = (depth) => Array.from({ length: 1 + below(3) }, () => step(depth));
  const step = (depth) => {
    const leaves = ["choose", "choose", "choose", "guard", "cut", "cut", "flip"];
    const kind = pick(
      depth === 0 ? leaves : [...leaves, "runCut", "runCut", "once", "once", "ifOdd", "ifOdd"],
    );
    return leaves.includes(kind) ? { kind, n: 1 + below(3) } : { kind, body: block(depth - 1) };
  };
  return [
    { kind: "runCut", body: [...block(2), ...block(1)] },
    ...block(0).filter(({ kind }) => kind !== "cut"),
  ];
}

const mix = (total, n) => (total * 7 + n + 1) % 1009;
const upTo = (n) => Array.from({ length: n }, (_, index) => index);

/** `total` has `get()` and `put(value)`, and `layer` is put around each `runCut` and `once`. */
export function toEff(steps, total, layer) {
  const mixIn = (n) => total.get().flatMap((old) => total.put(mix(old, n)));
  const block = (each) => each.reduce((before, next) => before.flatMap(() => step(next)), pure());
  const step = ({ kind, n, body }) =>
    ({
      choose: () => NonDet.choose(upTo(n)).flatMap(mixIn),
      guard: () => total.get().flatMap((now) => NonDet.guard(now % (n + 1) !== 0)),
      cut: () => Cut.cut(),
      flip: () => Amb.flip().flatMap((heads) => mixIn(Number(heads))),
      runCut: () => layer(runCut(block(body))),
      once: () => layer(once(block(body))),
      ifOdd: () => total.get().flatMap((now) => (now % 2 === 1 ? block(body) : pure())),
    })[kind]();
  return lazy(() => block(steps)).flatMap(() => total.get());
}

/**
 * One run of the search, with `flip` answering from outside. A branch is plain data, and a cut takes branches off the list.
 * With `isShared` there is one total for all branches.
 */
function search(steps, flip, { isFair, isShared, limit = Infinity }) {
  const results = [];
  let open = [{ steps, total: 1, scopes: [] }];
  let total = 1;
  const cut = (scope) => (open = open.filter(({ scopes }) => !scopes.includes(scope)));
  while (open.length > 0 && results.length < limit) {
    const branch = open.shift();
    let { steps: rest, scopes } = branch;
    if (!isShared) total = branch.total;
    if ("item" in branch) total = mix(total, branch.item);
    for (;;) {
      if (rest.length === 0) {
        results.push(total);
        break;
      }
      const [{ kind, n, body }, ...after] = rest;
      rest = after;
      if (kind === "guard" && total % (n + 1) === 0) break;
      if (kind === "choose") {
        const branches = upTo(n).map((item) => ({ steps: rest, total, scopes, item }));
        open = isFair ? [...open, ...branches] : [...branches, ...open];
        break;
      }
      if (kind === "flip") total = mix(total, Number(flip()));
      if (kind === "cut") cut(scopes.findLast((scope) => scope.kind === "runCut"));
      if (kind === "ifOdd" && total % 2 === 1) rest = [...body, ...rest];
      if (kind === "runCut" || kind === "once")
        [scopes, rest] = [
          [...scopes, { kind }],
          [...body, { kind: "end" }, ...rest],
        ];
      if (kind === "end" && scopes.at(-1).kind === "once") cut(scopes.at(-1));
      if (kind === "end") scopes = scopes.slice(0, -1);
    }
  }
  return results;
}

/** The results for each way that the flips can fall, heads first; or `null` if there are more ways than `most`. */
export function reference(steps, options, most) {
  const answers = [];
  for (let flips = []; answers.length < most;) {
    let used = 0;
    answers.push(search(steps, () => (flips[used++] ??= true), options));
    if (!flips.includes(true)) return answers;
    flips = [...flips.slice(0, flips.lastIndexOf(true)), false];
  }
  return null;
}
