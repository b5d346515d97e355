import { expect } from "chai";
import { ensure, gen, pure, tryCatch } from "eff-vm";
import { sleep, timeout } from "eff-vm/concurrent";
import { interrupt, isDown, monitor, receive, runProcesses, spawn } from "eff-vm/process";
import { everyResult, inOrder, logged } from "../support/fibers.js";

describe("an interrupt of a process that is inside a timeout", () => {
  const interrupted = (body) =>
    everyResult(
      logged((note) =>
        runProcesses(
          gen(function* () {
            const pid = yield* spawn(body(note));
            yield* inOrder(monitor(pid), sleep(1), interrupt(pid, { kind: "error", error: "stop" }));
            return (yield* receive(isDown)).reason.kind;
          }),
        ),
      ),
    );

  it("can be caught in there", () => {
    const body = (note) =>
      timeout(
        99,
        timeout(
          99,
          tryCatch(receive(), () => note("caught")),
        ),
      );
    expect(interrupted(body)).to.deep.equal(["caught,normal"]);
  });

  it("cuts no finalizer short, inside the timeout or around it, and is not lost", () => {
    const slow = (note) => inOrder(sleep(5), note("finished"));
    const bodies = [
      (note) => timeout(99, ensure(pure(), slow(note))),
      (note) => ensure(pure(), timeout(99, slow(note))),
    ];
    for (const body of bodies)
      expect(interrupted((note) => inOrder(body(note), sleep(9)))).to.deep.equal(["finished,error"]);
  });
});
