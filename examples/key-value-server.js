// A supervised key-value server. A bad request crashes it; the supervisor starts a new one, which loads the last
// snapshot, and the same client carries on.
import { gen, IO, pure } from "eff-vm";
import { runConcurrent } from "eff-vm/concurrent";
import {
  CallError,
  childOf,
  client,
  implement,
  protocol,
  runProcesses,
  serve,
  spawnLink,
  supervise,
} from "eff-vm/process";

const Store = protocol("Store", { put: "cast", get: "call", increment: "call", save: "call" });

// The snapshot stands for a disk: it outlives each server.
const storeServer = (disk) =>
  gen(function* () {
    const entries = new Map(disk.snapshot);
    console.log(`store: started with ${entries.size} entries`);

    const store = implement(Store, {
      put: (_exchange, key, value) => IO.sync(() => void entries.set(key, value)),
      get: (_exchange, key) => pure(entries.get(key)),
      increment: (_exchange, key) =>
        IO.sync(() => {
          const value = entries.get(key);
          if (typeof value !== "number") throw new TypeError(`${key} is not a number`);
          entries.set(key, value + 1);
          return value + 1;
        }),
      save: () => IO.sync(() => void (disk.snapshot = [...entries])),
    });
    const terminate = (reason) => IO.sync(() => console.log(`store: ended (${reason.kind})`));
    return yield* serve([store], { terminate });
  });

const main = gen(function* () {
  const children = { store: storeServer({ snapshot: [] }) };
  const supervisor = yield* spawnLink(supervise({ strategy: "oneForOne" }, children));
  // Each request asks the supervisor where the store is now.
  const store = client(Store, childOf(supervisor, "store"));

  yield* store.put("name", "Ada");
  yield* store.put("visits", 1);
  yield* store.save();
  console.log("visits, not saved:", yield* store.increment("visits"));

  try {
    yield* store.increment("name");
  } catch (error) {
    if (!(error instanceof CallError)) throw error;
    console.log(error.message);
  }

  console.log("after the restart:", yield* store.get("name"), yield* store.get("visits"));
});

await runConcurrent(runProcesses(main));
