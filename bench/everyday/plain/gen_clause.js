import { MODULUS } from "../shared.js";

const countingLog = (config, written) => ({
  write(level, size) {
    if (level < config.threshold) return;
    written.value = (written.value + size) % MODULUS;
  },
});

function work(n, log) {
  for (let i = 0; i < n; i++) log.write(i % 4, i % 80);
}

export default (n) => {
  const written = { value: 0 };
  work(n, countingLog({ threshold: 1 }, written));
  return written.value;
};
