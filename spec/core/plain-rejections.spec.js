import process from "node:process";
import { expect } from "chai";
import { effect, handle, perform, plain, run } from "eff-vm";

const Stop = effect("Stop", ["stop"]);
const stoppable = (body) => handle(Stop, body, { stop: (h, value) => h.abort(value) });

describe("an abort from perform", () => {
  it("leaves no unhandled rejection behind in an async function", async () => {
    const rejections = [];
    const listener = (reason) => rejections.push(reason);
    process.on("unhandledRejection", listener);
    try {
      expect(run(stoppable(plain([Stop], async () => perform(Stop.stop("r")))))).to.equal("r");
      await new Promise(setImmediate);
    } finally {
      process.off("unhandledRejection", listener);
    }
    expect(rejections).to.eql([]);
  });
});
