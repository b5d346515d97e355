import { programs } from "../everyday/index.js";
import { comparisonSuite } from "../harness/comparison.js";
import { racket } from "../harness/racket.js";

const othersThan = (peer) =>
  Object.fromEntries(
    programs.filter((each) => each.peer !== peer).map(({ name }) => [name, "they have another peer"]),
  );

export const everydaySuite = comparisonSuite({
  name: "everyday",
  about: "the library's own functions, beside plain JavaScript and Racket",
  programs,
  systems: [
    { name: "compiled", folder: "generator", nodeFlags: ["--import", "eff-vm/register"], compiled: true },
    {
      name: "plain",
      folder: "plain",
      omits: othersThan("plain"),
      note: "What the language has: `async`, native generators, methods, callbacks and `throw`.",
    },
    {
      name: "racket",
      folder: "racket",
      toolchain: racket,
      omits: othersThan("racket"),
      note: "`racket/control` and `call/cc`.",
    },
  ],
  speedUps: [["plain", "racket"].map((peer) => ["compiled", peer])],
});
