import { expect } from "chai";
import { ArgumentError, pure } from "eff-vm";
import * as operators from "eff-vm/control";

describe("a control operator that is given the wrong arguments", () => {
  const capturing = ["shift", "shift0", "control", "control0"];
  const body = (k) => k(1);
  const withoutPrompt = {
    ...Object.fromEntries(capturing.map((name) => [name, body])),
    callCC: body,
    reset: pure(1),
    abort: 1,
  };

  for (const [name, argument] of Object.entries(withoutPrompt)) {
    it(`names ${name} and the prompt that it lacks`, () => {
      expect(() => operators[name](argument))
        .to.throw(ArgumentError, `The first argument of ${name} must be a prompt from newPrompt(), not `)
        .with.property("message")
        .that.does.not.include("another copy");
    });
  }

  for (const name of [...capturing, "callCC", "reset"]) {
    it(`names ${name} if its body is wrong`, () => {
      expect(() => operators[name](operators.newPrompt(), 1)).to.throw(TypeError, ` of ${name} `);
    });
  }

  for (const name of ["reflect", "reify"]) {
    it(`names ${name} and the monad that it lacks`, () => {
      expect(() => operators[name]([1])).to.throw(
        ArgumentError,
        `The first argument of ${name} must be a monad`,
      );
    });
  }
});
