import { effect, execState, fn, gen, interpret, reader, run, runReader, state } from "eff-vm";
import { MODULUS } from "../shared.js";

const Log = effect("Log", ["write"]);
const Written = state("Written");
const Config = reader("Config");

const countingLog = (body) =>
  interpret(Log, body, {
    write: (level, size) =>
      gen(function* () {
        const { threshold } = yield* Config.ask();
        if (level < threshold) return;
        const written = yield* Written.get();
        yield* Written.put((written + size) % MODULUS);
      }),
  });

const work = fn(function* (n) {
  for (let i = 0; i < n; i++) yield* Log.write(i % 4, i % 80);
});

export default (n) => run(execState(Written, 0, runReader(Config, { threshold: 1 }, countingLog(work(n)))));
