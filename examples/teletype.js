// One dialogue, run against a script and then against the terminal.
import { createInterface } from "node:readline";
import { bracket, effect, gen, handleWith, interpret, IO, pure, run, runIO } from "eff-vm";

// readLine gives null at the end of the input.
const Teletype = effect("Teletype", ["readLine", "writeLine"]);

const greeter = gen(function* () {
  yield* Teletype.writeLine("Who is there? An empty line ends the list.");
  let count = 0;
  for (let name; (name = yield* Teletype.readLine()); count++) yield* Teletype.writeLine(`Hello, ${name}.`);
  yield* Teletype.writeLine(`Greeted ${count}.`);
});

/** Reads from `script`, and gives the lines written. */
const runScripted = (script, body) =>
  handleWith(Teletype, { next: 0, written: [] }, body, (_value, { written }) => pure(written), {
    readLine: (h) =>
      h
        .get()
        .flatMap(({ next, written }) => h.set({ next: next + 1, written }).map(() => script[next] ?? null)),
    writeLine: (h, line) =>
      h.get().flatMap(({ next, written }) => h.set({ next, written: [...written, line] })),
  });

const runOnTerminal = (body) =>
  bracket(
    IO.sync(() => {
      const terminal = createInterface({ input: process.stdin });
      return { terminal, lines: terminal[Symbol.asyncIterator]() };
    }),
    ({ lines }) =>
      interpret(Teletype, body, {
        readLine: () => IO.promise(() => lines.next()).map(({ done, value }) => (done ? null : value)),
        writeLine: (line) => IO.sync(() => console.log(line)),
      }),
    ({ terminal }) => IO.sync(() => terminal.close()),
  );

console.log("From a script:");
for (const line of run(runScripted(["Ada", "Alan", "", "never read"], greeter))) console.log(`  ${line}`);

console.log("From standard input:");
await runIO(runOnTerminal(greeter));
