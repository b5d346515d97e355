// Runs in the browser: the same work in a plain loop and in a busy fiber, and what the page gets to do meanwhile.
/* global addEventListener, document, requestAnimationFrame */
import { gen } from "eff-vm";
import { runConcurrent, yieldNow } from "eff-vm/concurrent";

function churn(state) {
  for (let i = 0; i < 50_000; i++) state = (Math.imul(state, 1_103_515_245) + 12_345) | 0;
  return state;
}

function plainLoop(rounds) {
  let state = 1;
  for (let i = 0; i < rounds; i++) state = churn(state);
  return state;
}

const busyFiber = (rounds) =>
  gen(function* () {
    let state = 1;
    for (let i = 0; i < rounds; i++) {
      state = churn(state);
      yield* yieldNow();
    }
    return state;
  });

const served = { timers: 0, frames: 0, keys: 0 };
setInterval(() => served.timers++, 10);
addEventListener("keydown", () => served.keys++);
requestAnimationFrame(function onFrame() {
  document.body.textContent = `Frame ${++served.frames}`;
  requestAnimationFrame(onFrame);
});

globalThis.measure = async (rounds) => {
  plainLoop(rounds / 10);
  // Firefox draws fewer frames until a page has first shown something.
  for (let i = 0; i < 3; i++) await new Promise(requestAnimationFrame);
  const start = performance.now();
  const expected = plainLoop(rounds);
  const middle = performance.now();
  Object.assign(served, { timers: 0, frames: 0, keys: 0 });
  const answer = await runConcurrent(busyFiber(rounds));
  return { expected, answer, plainMs: middle - start, ms: performance.now() - middle, ...served };
};
