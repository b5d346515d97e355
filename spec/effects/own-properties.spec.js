// Random programs change an owned graph under random handlers. A model that copies everything says what they must see.
import { expect } from "chai";
import fc from "fast-check";
import { effect, handle, lazy, pure, run, runStore, Store, tryCatch } from "eff-vm";

const Pause = effect("Pause", ["pause"]);
const Escape = effect("Escape", ["leave"]);

const newNode = () => ({
  list: [1, 2],
  map: new Map([[0, 0]]),
  set: new Set([0]),
  bytes: new Uint16Array(3),
  date: new Date(0),
  next: null,
});

/** `nodes` are the program's variables. All have been owned, though the first may no longer lead to them. */
const CHANGES = [
  (node, n) => (node[`key${n % 3}`] = n),
  (node, n) => delete node[`key${n % 3}`],
  (node, n) => node.list.push(n),
  (node, n) => (node.list.length = n % 4),
  (node, n) => delete node.list[n % 3],
  (node, n) => (node.list.tag = n),
  (node, n) => (node.list = [n]),
  (node, n, other) => node.map.set(n % 3, other),
  (node, n) => node.map.delete(n % 3),
  (node, n) => node.set.delete(n % 3) || node.set.add(n % 3),
  (node, n) => (node.bytes[n % 3] = n),
  (node, n) => node.date.setTime(n),
  (node, n, other) => (node.next = other),
  (node) => (node.next = null),
  (node) => (node.next = newNode()),
  (node, n) => node.next?.list.push(n),
];

function change(nodes, { which, at, n }) {
  CHANGES[which](nodes[at % nodes.length], n, nodes[n % nodes.length]);
}

/** With the order of keys, the holes and the identities. */
function show(value, seen = new Map()) {
  if (typeof value !== "object" || value === null) return `${value}`;
  if (seen.has(value)) return `#${seen.get(value)}`;
  seen.set(value, seen.size);
  if (value instanceof Date) return `@${value.getTime()}`;
  const members = value instanceof Map || value instanceof Set ? [...value.entries()] : Object.entries(value);
  return `${value.length ?? ""}{${members.map(([key, item]) => `${key}:${show(item, seen)}`)}}`;
}

const small = fc.nat(20);
const instruction = fc.oneof(
  {
    weight: 8,
    arbitrary: fc.record({
      op: fc.constant("change"),
      which: fc.nat(CHANGES.length - 1),
      at: small,
      n: small,
    }),
  },
  { weight: 3, arbitrary: fc.constant({ op: "pause" }) },
  { weight: 1, arbitrary: fc.constant({ op: "own" }) },
  { weight: 3, arbitrary: fc.record({ op: fc.constant("nest"), k: small, how: small }) },
  { weight: 1, arbitrary: fc.record({ op: fc.constantFrom("throw", "abort"), n: small }) },
);
const script = fc.record({
  code: fc.array(instruction, { minLength: 5, maxLength: 25, size: "max" }),
  resumptions: fc.array(fc.tuple(small, small), { minLength: 3, maxLength: 12 }),
  control: fc.constantFrom("control", "control0"),
  isOwnedByTwo: fc.boolean(),
});
const NESTINGS = 12;
const mayLeave = ({ n }, turn) => (n + turn) % 3 === 0;

function onTheMachine({ code, resumptions, control, isOwnedByTwo }) {
  const [log, paused] = [[], []];
  let [turn, nestings] = [0, 0];
  // It is older than every choice, and only some branches come to own it.
  const spare = newNode();
  const delimit = (m) =>
    tryCatch(
      handle(Escape, handle(Pause, m, { pause: (h) => h[control]((k) => pure(void paused.push(k))) }), {
        leave: (h) => h.abort(),
      }),
      (error) => {
        if (error !== "thrown") throw error;
        return pure();
      },
    );
  const resume = (index, how) => {
    const k = paused[index % paused.length];
    turn++;
    return delimit(how % 5 === 0 ? k.discard() : how % 5 === 1 ? k.throw("thrown") : k());
  };
  const from = (pc, nodes) =>
    lazy(() => {
      log.push(show(nodes));
      if (pc === code.length) return pure();
      const next = () => from(pc + 1, nodes);
      const step = code[pc];
      if (step.op === "pause") return Pause.pause().flatMap(next);
      if (step.op === "own" && !nodes.includes(spare))
        return Store.own(spare).flatMap(() => from(pc + 1, [...nodes, spare]));
      if (step.op === "nest" && paused.length > 0 && nestings++ < NESTINGS)
        return resume(step.k, step.how).flatMap(next);
      if (step.op === "throw" && mayLeave(step, turn)) throw "thrown";
      if (step.op === "abort" && mayLeave(step, turn)) return Escape.leave();
      if (step.op === "change") change(nodes, { ...step, n: step.n + turn });
      return next();
    });
  const nodes = [newNode(), newNode()];
  nodes[0].next = nodes[1];
  const owning = (body) => runStore(Store.own(nodes[0]).flatMap(() => body));
  run(delimit(owning(isOwnedByTwo ? owning(from(0, nodes)) : from(0, nodes))));
  for (const [index, how] of paused.length > 0 ? resumptions : []) run(resume(index, how));
  return log;
}

function inTheModel({ code, resumptions }) {
  const [log, paused] = [[], []];
  let [turn, nestings] = [0, 0];
  function resume(index, how) {
    const { pc, nodes } = paused[index % paused.length];
    turn++;
    if (how % 5 > 1) from(pc, structuredClone(nodes));
  }
  function from(pc, nodes) {
    for (; log.push(show(nodes)) && pc < code.length; pc++) {
      const step = code[pc];
      if (step.op === "pause") return paused.push({ pc: pc + 1, nodes });
      if (step.op === "own" && nodes.length === 2) nodes.push(newNode());
      if (step.op === "nest" && paused.length > 0 && nestings++ < NESTINGS) resume(step.k, step.how);
      if ((step.op === "throw" || step.op === "abort") && mayLeave(step, turn)) return;
      if (step.op === "change") change(nodes, { ...step, n: step.n + turn });
    }
  }
  const nodes = [newNode(), newNode()];
  nodes[0].next = nodes[1];
  from(0, nodes);
  for (const [index, how] of paused.length > 0 ? resumptions : []) resume(index, how);
  return log;
}

describe("owned objects", () => {
  it("hold what a model that copies everything does, in any order of resumptions", function () {
    this.timeout(120_000);
    let looks = 0;
    const agrees = (given) => {
      const expected = inTheModel(given);
      looks += expected.length;
      expect(onTheMachine(given)).to.eql(expected);
    };
    fc.assert(fc.property(script, agrees), { seed: 25, numRuns: 600 });
    expect(looks).to.be.above(10_000);
  });
});
