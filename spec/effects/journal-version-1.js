// Entries as version 1 stores them, with every kind and tag. Users have such files, so these lines never change.
import { checkpointLoop, gen, pure, tryCatch } from "eff-vm";
import { World } from "../support/journals.js";

export class Money {
  constructor(cents) {
    this.cents = cents;
  }
}

export const moneyCodec = {
  encode: (value) => (value instanceof Money ? value.cents : undefined),
  decode: (cents) => new Money(cents),
};

export const VERSION_1 = [
  '{"version":1,"position":0,"kind":"operation","effect":"World","operation":"ask","args":["scalars",{"$":"undefined"}],"outcome":{"ok":true,"value":[null,true,1.5,{"$":"number","value":"NaN"},{"$":"number","value":"-0"},{"$":"number","value":"Infinity"},{"$":"number","value":"-Infinity"},{"$":"bigint","value":"-12"}]}}',
  '{"version":1,"position":1,"kind":"operation","effect":"World","operation":"ask","args":["objects"],"outcome":{"ok":true,"value":[{"$":"date","value":"1970-01-02T00:00:00.000Z"},{"$":"date","value":null},{"$":"bytes","value":"00ff"},{"$":"map","value":[[1,{"$":"set","value":[2]}]]},{"$":"object","value":{"$":1}},{"$":"bare","value":{"a":1}},{"$":"custom","value":250}]}}',
  '{"version":1,"position":2,"kind":"operation","effect":"World","operation":"ask","args":["shared"],"outcome":{"ok":true,"value":{"z":{"$":"ref","value":1},"a":[[1],[2]]}}}',
  '{"version":1,"position":3,"kind":"operation","effect":"World","operation":"ask","args":["error"],"outcome":{"ok":false,"error":{"$":"error","value":{"class":"RangeError","hidden":{"message":"too far","cause":7,"stack":"at sea"},"fields":{"code":"FAR"}}}}}',
  '{"version":1,"position":4,"kind":"loop","state":0}',
  '{"version":1,"position":8,"kind":"checkpoint","loop":4,"state":2}',
  '{"version":1,"position":9,"kind":"operation","effect":"World","operation":"ask","args":[2],"outcome":{"ok":true,"value":"more"}}',
  '{"version":1,"position":10,"kind":"checkpoint","loop":4,"state":3}',
  '{"version":1,"position":11,"kind":"operation","effect":"World","operation":"ask","args":[3],"outcome":{"ok":true,"value":"enough"}}',
];

export const VERSION_1_PROGRAM = gen(function* () {
  return [
    yield* World.ask("scalars", undefined),
    yield* World.ask("objects"),
    yield* World.ask("shared").map(({ a, z }) => a[1] === z),
    yield* tryCatch(World.ask("error"), (e) =>
      pure([e instanceof RangeError, e.message, e.cause, e.stack, e.code]),
    ),
    yield* checkpointLoop(0, (n) =>
      World.ask(n).map((said) =>
        said === "more" ? { done: false, state: n + 1 } : { done: true, value: n },
      ),
    ),
  ];
});

export const VERSION_1_RESULT = [
  [null, true, 1.5, NaN, -0, Infinity, -Infinity, -12n],
  [
    ...[new Date(86_400_000), new Date(NaN), new Uint8Array([0, 255]), new Map([[1, new Set([2])]])],
    ...[{ $: 1 }, Object.assign(Object.create(null), { a: 1 }), new Money(250)],
  ],
  true,
  [true, "too far", 7, "at sea", "FAR"],
  3,
];
