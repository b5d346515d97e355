import { expect } from "chai";
import { compactJournal, forEach, JournalError, lazy, pure, tryCatch } from "eff-vm";
import { failed, lived, World } from "../support/journals.js";
import { Money, moneyCodec, VERSION_1, VERSION_1_PROGRAM, VERSION_1_RESULT } from "./journal-version-1.js";

/** What the body gets for `value`, live and on replay. */
function copiesOf(value, options) {
  const first = lived(World.ask(), { answer: () => pure(value), options });
  const second = lived(World.ask(), { past: first.entries, options });
  expect(second.performed).to.eql([]);
  return [first.value, second.value];
}

const refusalOf = (value, options) => failed(World.ask(), { answer: () => pure(value), options }).message;
const nested = (depth, wrap = (inner) => [inner]) => Array.from({ length: depth }).reduce(wrap, 0);
const entry = (fields) => ({
  ...{ version: 1, position: 0, kind: "operation", effect: "World", operation: "ask", args: [] },
  ...{ outcome: { ok: true, value: 1 }, ...fields },
});
const holding = (value) => [entry({ outcome: { ok: true, value } })];

describe("the values in a journal", () => {
  it("keep what JSON would change", () => {
    const values = [
      ...[undefined, null, NaN, Infinity, -Infinity, -0, 5e-324, 2n ** 80n, -1n, "\ud800\n\u2028"],
      ...[new Date(0), new Date(8.64e15), new Date(NaN), new Uint8Array([0, 15, 255]), new Uint8Array()],
      ...[new Map([[{ a: 1 }, new Set([NaN, undefined])]]), [undefined], { a: undefined }],
      ...[{ $: "undefined" }, { $: "date", value: { $: 1 } }, { toJSON: 1, constructor: 2 }],
    ];
    for (const copy of copiesOf(values)) expect(copy).to.eql(values);
  });

  it("keep the order of keys, a null prototype and the key __proto__", () => {
    const value = [
      JSON.parse('{"z":1,"__proto__":{"x":1},"a":2}'),
      Object.assign(Object.create(null), { $: 1 }),
    ];
    for (const [keyed, bare] of copiesOf(value)) {
      expect([Object.keys(keyed), keyed.x]).to.eql([["z", "__proto__", "a"], undefined]);
      expect([Object.getPrototypeOf(bare), bare.$]).to.eql([null, 1]);
    }
  });

  it("keep shared parts shared, in linear space", () => {
    const doubled = nested(200, (inner) => ({ z: inner, a: inner }));
    for (const copy of copiesOf([doubled, new Set([doubled.a])]))
      expect([copy[0].a === copy[0].z, copy[1].has(copy[0].z)]).to.eql([true, true]);
  });

  it("keep built-in errors, with their stacks, causes and fields", () => {
    const cause = Object.assign(new TypeError("inner"), { code: "E1", name: "Named" });
    const value = new AggregateError([cause], "outer", { cause });
    for (const copy of copiesOf(value)) {
      expect(copy).to.be.instanceOf(AggregateError);
      expect([copy.message, copy.stack, Object.keys(copy)]).to.eql(["outer", value.stack, []]);
      expect(copy.cause).to.be.instanceOf(TypeError).and.equal(copy.errors[0]);
      expect({ ...copy.cause }).to.eql({ code: "E1", name: "Named" });
    }
  });

  it("are refused, with their path, if they cannot be kept", () => {
    const cycle = { list: [] };
    cycle.list.push(cycle);
    for (const [value, words] of [
      [cycle, ".list[0] is part of a cycle"],
      [() => {}, " is a function"],
      [Symbol("s"), " is a symbol"],
      [new Money(1), " is an instance of Money"],
      [new Map([[1, /x/]]), "[0][1] is an instance of RegExp"],
      [new (class List extends Array {})(), " is an instance of List"],
      [Object.create(Object.create(TypeError.prototype)), " is an instance of a subclass of TypeError"],
      [new Int8Array(1), " is an instance of Int8Array"],
      [Object.assign(new Set(), { a: 1 }), " is an instance of Set with properties of its own"],
      [new Array(2 ** 31), " is an array with holes"],
      [Object.assign([1], { a: 1 }), " is an array with named properties"],
      [Object.defineProperty({}, "a", { get: () => 1, enumerable: true }), " is an object with a getter"],
      [Object.defineProperty([], 0, { get: () => 1, enumerable: true }), " is an array with a getter"],
      [Object.defineProperty({}, "a", { value: 1 }), " is an object with a property that is not enumerable"],
      [{ [Symbol("k")]: 1 }, " is an object with the key Symbol(k)"],
    ])
      expect(refusalOf({ "a b": value })).to.include(`value["a b"]${words}`);
  });

  it("are refused in arguments before anything is performed", () => {
    const { message, performed } = failed(World.tell(1, { price: new Money(1) }));
    expect([message.includes("args[1].price is an instance of Money"), performed]).to.eql([true, []]);
  });

  it("may be nested 256 deep, and no more", () => {
    for (const wrap of [(x) => [x], (x) => ({ $: x }), (x) => new Map([[1, x]])]) {
      expect(copiesOf(nested(256, wrap))[1]).to.be.an.instanceOf(wrap(0).constructor);
      for (const depth of [257, 100_000])
        expect(refusalOf(nested(depth, wrap))).to.include("more than 256 deep");
    }
  });

  describe("with a codec", () => {
    const options = { codec: moneyCodec };

    it("include instances, shared or holding what JSON would change", () => {
      const money = new Money(10n);
      for (const [a, b] of copiesOf([money, money], options))
        expect(a).to.be.instanceOf(Money).and.eql(money).and.equal(b);
    });

    it("include an exception of the user's own class, which is refused without one", () => {
      class Declined extends Error {}
      const declined = new Declined("no funds");
      const answer = () =>
        lazy(() => {
          throw declined;
        });
      const body = tryCatch(World.ask(), (e) => pure(e instanceof Declined && e.message));
      const { error, entries } = failed(body, { answer });
      expect(error.message).to.match(/error is an instance of Declined \(no funds\).*codec/);
      expect([error.cause === declined, entries]).to.eql([true, []]);

      const codec = { encode: (e) => e.message, decode: (message) => new Declined(message) };
      const first = lived(body, { answer, options: { codec } });
      expect([first.value, lived(body, { past: first.entries, options: { codec } }).value]).to.eql([
        "no funds",
        "no funds",
      ]);
    });

    it("are refused if it declines, throws, goes round in circles, or is missing later", () => {
      const withCodec = (encode, decode = (x) => x) =>
        refusalOf([new Money(1)], { codec: { encode, decode } });
      expect(withCodec(() => undefined)).to.include("value[0] is an instance of Money");
      expect(withCodec((x) => x.no.such)).to.include("the codec threw at value[0]");
      expect(withCodec((x) => x)).to.include("cycle");
      expect(withCodec(() => new Money(2))).to.include("256 deep");
      expect(
        withCodec(
          () => 1,
          () => undefined,
        ),
      ).to.include("does not know");
      expect(
        withCodec(
          () => 1,
          (x) => x.no.such,
        ),
      ).to.include("the codec threw");
      const later = async () => 1;
      for (const message of [withCodec(later), withCodec(() => 1, later)])
        expect(message).to.include("the codec gave a promise");
      const past = holding({ $: "custom", value: 1 });
      expect(failed(World.ask(), { past }).message).to.include("Give journal that codec");
    });
  });
});

describe("the entries of a journal", () => {
  const messageFor = (past) => {
    const { message, performed } = failed(
      forEach([0, 1], () => World.ask()),
      { past },
    );
    expect(performed).to.eql([]);
    expect(message).to.have.length.below(1000);
    return message;
  };

  it("are refused if their shape, version or place is wrong, by compactJournal too", () => {
    const skipping = { version: 1, position: 5, kind: "checkpoint", loop: 0, state: 1 };
    for (const [past, words] of [
      [[null], "Entry 1 of the past is not an entry"],
      [[undefined], "is not an entry"],
      [[JSON.stringify(entry())], "JSON.parse"],
      [[entry({ version: 2 })], "has version 2"],
      [[entry({ version: "1" })], 'has version "1"'],
      ...[
        { kind: "eval" },
        { extra: 1 },
        { position: "0" },
        { position: Number.MAX_SAFE_INTEGER },
        { args: {} },
        { effect: 1 },
        { outcome: { ok: true } },
      ].map((fields) => [[entry(fields)], "is damaged"]),
      [[entry({ outcome: { ok: false, value: 1 } })], "is damaged"],
      [[entry({ position: 1 })], "missing or out of order"],
      [[entry(), skipping], "missing or out of order"],
      [[entry(), entry()], "Entry 2 of the past has position 0 where 1 belongs, so it is repeated"],
    ]) {
      expect(messageFor(past)).to.include(words);
      expect(() => compactJournal(past)).to.throw(JournalError, words);
    }
  });

  it("are refused if a value is damaged, and name no code", () => {
    const error = (fields) => ({ $: "error", value: { class: "Error", hidden: {}, fields: {}, ...fields } });
    const wrong = {
      constructor: [1],
      undefined: [1],
      number: ["1", null],
      bigint: ["1.5", "", 1],
      date: ["yesterday", "2020-02-30T00:00:00.000Z", 0],
      bytes: ["0", "zz"],
      map: [
        [[1]],
        [1],
        {},
        [
          [1, 2],
          [1, 3],
        ],
      ],
      set: ["ab", [1, 1]],
      object: [[]],
      ref: [0, -1, "length"],
    };
    for (const value of [
      ...Object.entries(wrong).flatMap(([$, values]) => values.map((value) => ({ $, value }))),
      ...["Function", "constructor", "__proto__"].map((name) => error({ class: name })),
      ...[error({ hidden: { toString: 1 } }), { $: "set" }, NaN, undefined, new Date(), () => {}],
    ])
      expect(messageFor(holding([value]))).to.include("position 0 is damaged: value[0]");
  });

  it("show where two long strings differ", () => {
    const prompt = (word) => `${"x".repeat(5000)} ${word} ${"y".repeat(5000)}`;
    const past = [entry({ args: [prompt("old")] })];
    expect(failed(World.ask(prompt("new")), { past }).message).to.match(
      /was "…x+ old y+…, and is "…x+ new y+…/,
    );
  });

  it("are refused quickly if they are very deep", () => {
    const deep = nested(100_000);
    expect(messageFor(holding(deep))).to.include("more than 256 deep");
    expect(messageFor(holding(nested(100_000, (value) => ({ $: "custom", value }))))).to.include("256 deep");
    expect(messageFor([entry({ args: deep })])).to.include("differs");
    expect(messageFor([entry({ version: deep })])).to.include("has version");
  });

  describe("of version 1", () => {
    const past = VERSION_1.map((line) => JSON.parse(line));
    const options = { codec: moneyCodec };

    it("keep opening, whole or compacted", () => {
      for (const entries of [past, compactJournal(past)])
        expect(lived(VERSION_1_PROGRAM, { past: entries, options })).to.deep.include({
          value: VERSION_1_RESULT,
          performed: [],
        });
    });

    it("open from a store that sorts keys", () => {
      const sorted = (_key, part) =>
        part?.constructor === Object
          ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
          : part;
      const entries = VERSION_1.map((line) => JSON.parse(line, sorted));
      expect(lived(VERSION_1_PROGRAM, { past: entries, options }).value).to.eql(VERSION_1_RESULT);
    });
  });
});
