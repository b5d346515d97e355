import { expect } from "chai";
import { pure, run, UnhandledOperationError } from "eff-vm";
import { abort, callCC, control, control0, newPrompt, shift, shift0 } from "eff-vm/control";

describe("a control operator with no reset", () => {
  for (const [name, operator] of Object.entries({ shift, shift0, control, control0, abort, callCC })) {
    it(`${name} names the prompt and the fix`, () => {
      expect(() => run(operator(newPrompt("Top"), pure))).to.throw(
        UnhandledOperationError,
        /no reset for Top.*reset\(/,
      );
    });
  }
});
