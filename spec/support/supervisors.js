import { ensure, lazy, pure } from "eff-vm";
import { now, sleep } from "eff-vm/concurrent";
import { childOf, receive, self, send, shutdown, spawn, supervise, withReady } from "eff-vm/process";
import { inOrder } from "./fibers.js";
import { BOOM, givesSimulated, note } from "./servers.js";

export const group = (children, options) => supervise({ strategy: "oneForOne", ...options }, children);
export const crash = (supervisor, name) => childOf(supervisor, name).flatMap((pid) => shutdown(pid, BOOM));
/** An operation, before which `explore` may switch. */
export const step = self().flatMap((me) => send(me, "step"));
export const idle = receive(() => false);

/** Children that log the times of their starts (+), readiness (!) and ends (-). */
export function cast() {
  const log = [];
  const at = (entry) => now().flatMap((time) => note(log, `${entry}@${time}`));
  const plain = (name, body = idle) => ensure(inOrder(at(`+${name}`), body), at(`-${name}`));
  const slow = (name, preparation) =>
    withReady((ready) => plain(name, inOrder(preparation, at(`!${name}`), ready, idle)));
  return { at, plain, slow, read: () => log.splice(0).join(" ") };
}

export function failingFirst(times, failure, success = pure()) {
  let count = 0;
  return lazy(() => (count++ < times ? failure : success));
}

/** A test of the log, and of the time and reason of the supervisor's end if it has ended, after `script` and 1,000 ms. */
export const logs = (expected, options, children, script = () => pure()) =>
  givesSimulated(expected, function* () {
    const actors = cast();
    const supervisor = yield* spawn(ensure(group(children(actors), options), actors.at("end")));
    yield* script(supervisor, actors);
    yield* sleep(1000);
    return actors.read();
  });
