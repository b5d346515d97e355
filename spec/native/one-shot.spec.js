import { expect } from "chai";
import { OneShotError, run } from "eff-vm";
import { thrownBy } from "../support/failures.js";
import { nativeFn, nativeGen } from "../support/native.js";
import { Amb, bothWays } from "../support/programs.js";

const COMPILER = Symbol.for("eff-vm.compiler");
const [ON_NODE, ON_BUN] = [
  ["npx eff-vm run FILE", "node --import eff-vm/register FILE"],
  ["bun --preload eff-vm/bun FILE"],
];
const COMMANDS = [...ON_NODE, ...ON_BUN, "eff-vm/plugin"];
/** A browser or a bare engine has only the plugin. */
const ON_THIS_HOST = "Bun" in globalThis ? ON_BUN : "process" in globalThis ? ON_NODE : [];

function messageOf(m, { isCompilerLoaded }) {
  const before = globalThis[COMPILER];
  globalThis[COMPILER] = isCompilerLoaded || undefined;
  try {
    const error = thrownBy(() => run(bothWays(m)));
    expect(error).to.be.instanceOf(OneShotError);
    for (const part of ["flatMap", "compile", "replay: true"]) expect(error.message).to.include(part);
    return error.message;
  } finally {
    globalThis[COMPILER] = before;
  }
}

describe("a OneShotError", () => {
  const coin = nativeGen(function* tossCoin() {
    return yield* Amb.flip();
  });

  it("gives the commands of this host if no compiler is loaded", () => {
    const message = messageOf(coin, { isCompilerLoaded: false });
    for (const part of ["tossCoin", "no compiler is loaded"]) expect(message).to.include(part);
    expect(COMMANDS.filter((command) => message.includes(command))).to.eql([
      ...ON_THIS_HOST,
      "eff-vm/plugin",
    ]);
    expect(message).not.to.include("did not see");
  });

  it("says what the compiler takes if one is loaded", () => {
    const message = messageOf(coin, { isCompilerLoaded: true });
    expect(message).to.match(
      /tossCoin.*did not see.*no bare yield.*a module that the loader or the plugin reads/,
    );
    for (const command of COMMANDS) expect(message).not.to.include(command);
  });

  for (const isCompilerLoaded of [true, false]) {
    it(`gives the compiler's own reason, with its flag ${isCompilerLoaded ? "set" : "unset"}`, () => {
      const body = function* refused() {
        return yield* Amb.flip();
      };
      body[Symbol.for("eff-vm.refusal")] = "app.js:3:5: It calls eval";
      const message = messageOf(nativeFn(body)(), { isCompilerLoaded });
      expect(message).to.match(/refused.*left it alone\. app\.js:3:5: It calls eval\. /);
      for (const part of ["did not see", ...COMMANDS]) expect(message).not.to.include(part);
    });
  }

  it("quotes the start of a body that has no name", () => {
    // As text, so that the compiled pass adds nothing to its start.
    const m = nativeGen(new Function("Amb", "return function* () { return yield* Amb.flip(); }")(Amb));
    expect(messageOf(m, { isCompilerLoaded: false })).to.match(/The generator "function\s*\*.*Amb\.flip/);
  });
});
