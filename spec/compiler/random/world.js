import { effect } from "eff-vm";
import { Stop, stoppable } from "../../support/programs.js";

export const Question = effect("Question", ["ask"]);

const spies = new WeakMap();

/** A value as text, without what the compiler may change: the text of functions and the messages of errors. */
export function show(value) {
  if (spies.has(value)) return spies.get(value);
  if (value instanceof Error) return value.name;
  if (typeof value === "function") return `function ${value.name}`;
  if (typeof value !== "object" || value === null) return `${typeof value} ${String(value).slice(0, 40)}`;
  return `{${Object.keys(value).map((key) => `${key}: ${show(value[key])}`)}}`;
}

const hash = (text) => [...text].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 1009, 0);

/**
 * What a random program can call. Each use of it is reported to `note`. None of it keeps state, but for the place of
 * an iterator; and an iterator can be closed only if `canClose`, as a replay would have made a new one.
 */
export function world(note, reach, canClose) {
  function digest(...values) {
    const text = show([this, ...values]);
    note(`digest ${text}`);
    return hash(text) % 5;
  }

  function spy(id) {
    const name = `spy ${show(id)}`;
    const fields = { p: hash(name) % 3, q: 2, 1: 1 };
    const trap = (kind, answer) => (_, key, value) => {
      note(`${name} ${kind} ${String(key)} ${kind === "set" ? show(value) : ""}`);
      return answer(key);
    };
    const proxy = new Proxy(fields, {
      get: trap("get", (key) => (key === "m" ? digest : key === "self" ? proxy : fields[key])),
      set: trap("set", () => true),
      has: trap("has", (key) => key in fields),
      deleteProperty: trap("delete", () => true),
      ownKeys: trap("keys", () => Object.keys(fields)),
    });
    spies.set(proxy, name);
    return proxy;
  }

  /** The `manner` chooses among iterators that behave well and badly. */
  function iterate(manner, values) {
    const name = `items ${manner} ${show(values)}`;
    const noting = (event, value) => (note(`${name} ${event}`), value);
    const fail = () => {
      throw { thrown: manner };
    };
    const closers = [() => undefined, () => fail, () => () => 1, fail];
    let index = 0;
    const next = () => {
      const at = noting("next", index++);
      if (manner === 4 && at === 2) fail();
      return {
        get done() {
          return noting("done", at >= values.length);
        },
        get value() {
          return noting("value", values[at]);
        },
      };
    };
    const iterator = {
      get next() {
        return noting("get next", next);
      },
      get return() {
        noting("get return");
        if (!canClose) return undefined;
        return manner in closers ? closers[manner]() : () => noting("return", {});
      },
    };
    return noting("iterator", iterator);
  }

  return {
    ask: Question.ask,
    stop: Stop.stop,
    stoppable,
    digest,
    spy,
    items: (manner, values) => ({ [Symbol.iterator]: () => iterate(manner, values) }),
    log: (probe, value) => (reach(probe), note(`log ${probe} ${show(value)}`), value),
    maybe: (id) => (id ? spy(id) : null),
    key: (value) => ({ [Symbol.toPrimitive]: (hint) => (note(`${hint} of ${show(value)}`), value) }),
    base: (id) =>
      class {
        constructor(...values) {
          this.sum = digest(id, ...values);
        }
      },
    element: (tag, attributes, ...children) => digest(tag, attributes, ...children),
    fragment: "fragment",
    decorate: (id) => (digest(id), () => void note(`decorated ${show(id)}`)),
    resource: (id) => ({
      [Symbol.dispose]() {
        note(`disposed ${show(id)}`);
        if (id === 3) throw { thrown: "disposal" };
      },
    }),
    callFirst: (f, value) => digest(f(), value),
  };
}
