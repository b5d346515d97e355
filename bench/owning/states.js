// The states of the searches, which both systems share. Only plain JavaScript calls `clone`.

export const WAYS = [0, 1];

/** An interpreter's state: a few collections, with about 400 values in all. */
export class Machine {
  steps = 0;
  variables = new Map(Array.from({ length: 64 }, (_, index) => [`v${index}`, index]));
  memory = new Int32Array(256);
  stack = Array(32).fill(0);
  visited = new Set();

  step(way) {
    const name = `v${(7 * this.steps++ + way) % 64}`;
    const value = (31 * this.variables.get(name) + this.stack.at(-1) + way) % 1009;
    this.variables.set(name, value);
    this.memory[value % 256] += value;
    this.stack.push(value);
    this.visited.add(value % 32);
  }

  score() {
    return this.memory[this.stack.at(-1) % 256] + this.visited.size;
  }

  clone() {
    const copy = Object.create(Machine.prototype);
    copy.steps = this.steps;
    copy.variables = new Map(this.variables);
    copy.memory = this.memory.slice();
    copy.stack = this.stack.slice();
    copy.visited = new Set(this.visited);
    return copy;
  }
}

/** A state of many small objects, which are the cheapest to clone and the dearest to compare. */
export class Ledger {
  steps = 0;
  accounts = Array.from({ length: 32 }, (_, id) => ({ id, balance: 100 + id, payments: 0 }));

  step(way) {
    const from = this.accounts[this.steps++ % 32];
    const to = this.accounts[(from.balance + way) % 32];
    const amount = from.balance >> 2;
    from.balance -= amount;
    from.payments++;
    to.balance += amount;
  }

  score() {
    return this.accounts.reduce((most, { balance }) => Math.max(most, balance), 0);
  }

  clone() {
    const copy = Object.create(Ledger.prototype);
    copy.steps = this.steps;
    copy.accounts = this.accounts.map((account) => ({ ...account }));
    return copy;
  }
}
