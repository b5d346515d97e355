import { lines, MODULUS } from "../shared.js";

// It is no Error, so that a throw records no stack.
class Restart {
  constructor(name, args) {
    this.name = name;
    this.args = args;
  }
}

function withRestarts(body, restarts) {
  try {
    return body();
  } catch (thrown) {
    if (thrown instanceof Restart && thrown.name in restarts) return restarts[thrown.name](...thrown.args);
    throw thrown;
  }
}

function parseLine(line, onBadLine) {
  const number = Number(line);
  return Number.isNaN(number) ? onBadLine(line) : number;
}

function sumLines(n, onBadLine) {
  let total = 0;
  for (let i = 0; i < n; i++) {
    const number = withRestarts(() => parseLine(lines[i % lines.length], onBadLine), {
      useValue: (value) => value,
      skip: () => 0,
    });
    total = (total + number) % MODULUS;
  }
  return total;
}

export default (n) =>
  sumLines(n, (line) => {
    throw new Restart("useValue", [line.length]);
  });
