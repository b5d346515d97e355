import { forEach, run, runWriter, writer } from "eff-vm";

const Log = writer("Log");

export default function main(n) {
  const items = Array.from({ length: n }, (_, i) => i);
  const body = forEach(items, (item) => Log.tell(item));
  return run(runWriter(Log, body)).output.length;
}
