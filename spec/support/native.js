// The compiler rewrites only a `function*` written directly in a call of `gen` or `fn`, so these stay native.
import { fn, gen } from "eff-vm";

export const nativeGen = (body) => gen(body);
export const nativeFn = (body) => fn(body);
