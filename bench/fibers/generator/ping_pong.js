import { fn } from "eff-vm";
import { fork, queue, runConcurrent, runQueue, scope } from "eff-vm/concurrent";

const Ping = queue("Ping");
const Pong = queue("Pong");

const answer = fn(function* (n) {
  for (let i = 0; i < n; i++) yield* Pong.write((yield* Ping.read()).value + 1);
});

const play = fn(function* (n) {
  yield* fork(answer(n));
  let ball = 0;
  for (let i = 0; i < n; i++) {
    yield* Ping.write(ball + 1);
    ball = (yield* Pong.read()).value;
  }
  return ball;
});

export default (n) =>
  runConcurrent(runQueue(Ping, { capacity: 1 }, runQueue(Pong, { capacity: 1 }, scope(play(n)))));
