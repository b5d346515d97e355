// The example's server under 32 clients. One request in 50 is hung up on, and one in 1,000 times out.
import { Agent, get } from "node:http";
import { IO } from "eff-vm";
import { runConcurrent } from "eff-vm/concurrent";
import { withServer } from "../../examples/streaming-server/server.js";

const CLIENTS = 32;

function visit(agent, port, number) {
  const [hangsUp, stalls] = [number % 50 === 1, number % 1000 === 2];
  const path = `/count?to=3&every=${hangsUp || stalls ? 60_000 : 0}`;
  return new Promise((resolve, reject) => {
    get({ agent, host: "127.0.0.1", port, path }, (response) => {
      response.on("close", resolve).on("data", () => hangsUp && response.destroy());
    }).on("error", reject);
  });
}

export default async function main(n, _options, _clock, heap) {
  const agent = new Agent({ keepAlive: true });
  let [started, answered] = [0, 0];
  const visitUntil = (port, last) =>
    Promise.all(
      Array.from({ length: CLIENTS }, async () => {
        while (started < last) await visit(agent, port, started++);
      }),
    );
  const load = async (port) => {
    await visitUntil(port, n / 10);
    heap.start();
    await visitUntil(port, n);
    heap.stop();
  };
  const log = (line) => line.startsWith("/") && answered++;
  await runConcurrent(withServer({ deadline: 200, log }, (port) => IO.promise(() => load(port))));
  return answered;
}
