import { lazy, pure, run } from "eff-vm";

const depth = (n) => (n === 0 ? pure(0) : lazy(() => depth(n - 1)).flatMap((below) => pure(below + 1)));

export default (n) => run(depth(n));
