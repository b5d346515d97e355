import { bracket, IO, pure, runIO } from "eff-vm";

const wait = IO.promise(async () => {});

// Each bracket waits as it acquires and as it releases.
const nest = (n) =>
  n === 0
    ? pure(0)
    : bracket(
        wait,
        () => nest(n - 1).map((depth) => depth + 1),
        () => wait,
      );

export default (n) => runIO(nest(n));
