// A recursive-descent parser that gains restarts. It is an ordinary class, and only the three lines that threw have changed.
import {
  condition,
  handleCondition,
  invokeRestart,
  listRestarts,
  perform,
  plain,
  pure,
  restart,
  run,
  withRestarts,
} from "eff-vm";
import type { RestartOffer } from "eff-vm";

interface Problem {
  readonly expected: string;
  readonly found: string;
}
const Unexpected = condition("Unexpected").of<Problem>();
const UseValue = restart("useValue").of<[value: number]>();
const SkipToken = restart("skipToken");
const Insert = restart("insert");
const IgnoreRest = restart("ignoreRest");

/** Signals the problem, and gives the result of the restart that a handler picks. */
function offer<A>(problem: Problem, restarts: RestartOffer<A, unknown>[]): A {
  return perform(withRestarts(Unexpected.signal(problem), restarts));
}

class Parser {
  private readonly tokens: string[];
  private position = 0;

  constructor(text: string) {
    this.tokens = text.match(/\d+|\S/g) ?? [];
  }

  parse(): number {
    const value = this.sum();
    // Was: throw new SyntaxError("Expected the end")
    if (this.next !== "the end") offer(this.problem("the end"), [IgnoreRest.offer(() => pure())]);
    return value;
  }

  private sum(): number {
    let value = this.product();
    while (this.accept("+")) value += this.product();
    return value;
  }

  private product(): number {
    let value = this.atom();
    while (this.accept("*")) value *= this.atom();
    return value;
  }

  private atom(): number {
    if (/^\d/.test(this.next)) return Number(this.take());
    if (this.accept("(")) return this.closed(this.sum());
    // Was: throw new SyntaxError("Expected a number")
    return offer(this.problem("a number"), [
      UseValue.offer((value) => pure(value)),
      SkipToken.offer(() => plain([], () => (this.take(), this.atom()))),
    ]);
  }

  private closed(value: number): number {
    // Was: throw new SyntaxError("Expected )")
    if (!this.accept(")")) offer(this.problem(")"), [Insert.offer(() => pure())]);
    return value;
  }

  private get next(): string {
    return this.tokens[this.position] ?? "the end";
  }

  private take(): string {
    return this.tokens[this.position++];
  }

  private accept(token: string): boolean {
    return this.next === token && this.take() === token;
  }

  private problem(expected: string): Problem {
    return { expected, found: this.next };
  }
}

const parse = (text: string) => plain([Unexpected], () => `${new Parser(text).parse()}`);

/** Stops at the first problem, as the parser did when it threw. */
const strictly = (text: string) =>
  handleCondition(Unexpected, parse(text), ({ expected, found }, unwind) =>
    listRestarts().flatMap((names) =>
      unwind(`expected ${expected}, found ${found} (on offer: ${names.join(", ")})`),
    ),
  );

const leniently = (text: string) =>
  handleCondition(Unexpected, parse(text), ({ expected, found }) => {
    if (expected === ")") return invokeRestart(Insert);
    if (expected === "the end") return invokeRestart(IgnoreRest);
    return found === "$" ? invokeRestart(SkipToken) : invokeRestart(UseValue, 1);
  });

for (const text of ["2 * (3 + 4)", "2 * (3 + 4", "$2 * $3", "2 * + 5", "1 + 2 ) 3"])
  console.log(`${text}\n  strictly: ${run(strictly(text))}\n  leniently: ${run(leniently(text))}`);
