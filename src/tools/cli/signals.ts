/* A signal for the command alone must reach the program. One for their process group has reached it already. */
import { spawn, type ChildProcess } from "node:child_process";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR2"] as const;

/** Gives the signal that has killed the witness, or `null` if it lived until it was asked. */
type Witness = () => Promise<NodeJS.Signals | null>;

export function forwardSignals(child: ChildProcess): void {
  if (process.platform === "win32") {
    // The console tells all of its processes, and `kill` would end the program at once.
    process.on("SIGINT", () => {});
    process.on("SIGHUP", () => child.kill());
    return;
  }
  let witness = startWitness();
  for (const signal of SIGNALS) {
    process.on(signal, async () => {
      const ask = witness;
      witness = startWitness();
      if ((await ask()) === null) child.kill(signal);
    });
  }
}

/** Node does not say whom a signal was sent to. An idle process in the same group dies of it only if the group got it. */
function startWitness(): Witness {
  const idler = spawn("/bin/sh", ["-c", "ulimit -c 0; read line"], { stdio: ["pipe", "ignore", "ignore"] });
  const ended = new Promise<NodeJS.Signals | null>((resolve) => {
    idler.on("exit", (_, signal) => resolve(signal));
    idler.on("error", () => resolve(null));
  });
  return () => {
    idler.stdin.destroy();
    return ended;
  };
}
