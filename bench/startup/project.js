// Writes an application of many TypeScript modules: features in folders, each with an index, on one shared module of effects.
import { mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { benchDir, modulesDir } from "../harness/paths.js";

const FOLDER_SIZE = 10;

const EFFECTS = `import { error, reader, state } from "eff-vm";

export { fn, gen } from "eff-vm";

export const Failure = error("Failure").of<Error>();
export const Config = reader("Config").of<{ shipping: number }>();
export const Sold = state("Sold").of<number>();

export interface Order {
  readonly id: number;
  readonly lines: readonly { readonly price: number; readonly count: number }[];
}
`;

/** Half take `fn` and `gen` from the project's own module, and half from the package. */
const service = (id) => `import { fn, gen } from "${id % 2 === 0 ? "../effects.js" : "eff-vm"}";
import { Config, Failure, Sold, type Order } from "../effects.js";
import { discounted, Tier } from "./rules.js";

export interface Receipt${id} {
  readonly order: number;
  readonly total: number;
}

const check = fn(function* (order: Order) {
  if (order.lines.length === 0) yield* Failure.throw(new RangeError(\`Order \${order.id} is empty.\`));
  return order;
});

const totalOf = fn(function* (order: Order, tier: Tier) {
  const { shipping } = yield* Config.ask();
  let total: number = shipping;
  for (const { price, count } of order.lines) {
    total += discounted(price, tier) * count;
    yield* Sold.modify((sold) => sold + count);
  }
  return total;
});

export const checkout${id} = gen(function* () {
  const order = yield* check({ id: ${id}, lines: [{ price: ${id + 10}, count: 2 }, { price: 5, count: 1 }] });
  const total = yield* totalOf(order, order.id % 3 === 0 ? Tier.Gold : Tier.Plain);
  const receipt: Receipt${id} = { order: order.id, total };
  return receipt;
});
`;

const rules = (folder) => `export enum Tier {
  Plain,
  Gold,
}

export function discounted(price: number, tier: Tier): number {
  return tier === Tier.Gold ? Math.max(1, price - ${folder + 1}) : price;
}
`;

const index = (ids) => `${ids.map((id) => `import { checkout${id} } from "./service${id}.js";`).join("\n")}

export const checkouts = [${ids.map((id) => `checkout${id}`).join(", ")}];
`;

const main = (folders) => `import { gen, run, runError, runReader, runState } from "eff-vm";
import { Config, Failure, Sold } from "./effects.js";
${folders.map((n) => `import { checkouts as feature${n} } from "./feature${n}/index.js";`).join("\n")}

const all = gen(function* () {
  for (const checkout of [${folders.map((n) => `feature${n}`).join(", ")}].flat()) yield* checkout;
});
console.log(run(runState(Sold, 0, runReader(Config, { shipping: 4 }, runError(Failure, all)))).state);
`;

const range = (length) => Array.from({ length }, (_, i) => i);

/** The features have `modules` modules in all, and the entry is src/main.ts. Gives the number that it prints. */
export function writeProject(root, modules, type) {
  const folders = range(modules / FOLDER_SIZE);
  const services = FOLDER_SIZE - 2;
  const files = {
    "package.json": JSON.stringify({ private: true, type }),
    "tsconfig.json": JSON.stringify({
      compilerOptions: { target: "es2022", module: "nodenext", strict: true },
    }),
    "src/effects.ts": EFFECTS,
    "src/main.ts": main(folders),
  };
  for (const folder of folders) {
    const ids = range(services).map((i) => folder * services + i);
    files[`src/feature${folder}/rules.ts`] = rules(folder);
    files[`src/feature${folder}/index.ts`] = index(ids);
    for (const id of ids) files[`src/feature${folder}/service${id}.ts`] = service(id);
  }
  rmSync(root, { recursive: true, force: true });
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  mkdirSync(join(root, "node_modules"));
  symlinkSync(join(benchDir, ".."), join(root, "node_modules/eff-vm"), "junction");
  symlinkSync(join(modulesDir, "tsx"), join(root, "node_modules/tsx"), "junction");
  // Each service sells three items.
  return 3 * services * folders.length;
}
