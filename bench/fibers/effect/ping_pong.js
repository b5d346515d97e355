import { Effect, Queue } from "effect";

const answer = Effect.fnUntraced(function* (n, ping, pong) {
  for (let i = 0; i < n; i++) yield* Queue.offer(pong, (yield* Queue.take(ping)) + 1);
});

const play = Effect.fnUntraced(function* (n) {
  const ping = yield* Queue.bounded(1);
  const pong = yield* Queue.bounded(1);
  yield* Effect.forkChild(answer(n, ping, pong));
  let ball = 0;
  for (let i = 0; i < n; i++) {
    yield* Queue.offer(ping, ball + 1);
    ball = yield* Queue.take(pong);
  }
  return ball;
});

export default (n) => Effect.runPromise(play(n));
