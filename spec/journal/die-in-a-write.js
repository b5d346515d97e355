// Preloaded into the adventure. DIE_AT is "FLAGS N SHARE": in its Nth write to a file that was opened with FLAGS, the process
// writes that share of the bytes, and is killed.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";

const [flags, n, share] = process.env.DIE_AT.split(" ");
const { openSync, writeFileSync } = fs;
let [lastFlags, writes] = [null, 0];

fs.openSync = (...args) => {
  lastFlags = args[1];
  return openSync(...args);
};
fs.writeFileSync = (descriptor, text) => {
  if (lastFlags !== flags || ++writes < Number(n)) return writeFileSync(descriptor, text);
  const bytes = Buffer.from(text);
  writeFileSync(descriptor, bytes.subarray(0, Math.round(bytes.length * Number(share))));
  process.kill(process.pid, "SIGKILL");
};
syncBuiltinESMExports();
