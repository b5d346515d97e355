/* Says, once for each kind, where the loader does not do as tsconfig.json asks. */
import { writeSync } from "node:fs";
import { withoutMap } from "../project/map-comments.js";
import { moduleOptionFor, tsconfigFor } from "../project/tsconfig.js";
import { isSet, set, type Flag } from "./shared-flags.js";

/** What means something else in an ES module: the variables of CommonJS, and a default import of it. */
const SIGNS_OF_COMMONJS =
  /(?<![\w$.])(require[(.]|__dirname\b|__filename\b|module\.exports\b|typeof (require|module|exports)\b)|^import [^{*"].*\.c[jt]s";$/m;

/** The metadata names types, and one file does not show which of its imports exist at run time. */
export function warnOfMetadata(file: string): void {
  const tsconfig = tsconfigFor(file);
  if (!tsconfig?.config.compilerOptions?.emitDecoratorMetadata) return;
  warnOnce(
    "hasWarnedOfMetadata",
    `emitDecoratorMetadata in ${tsconfig.path} is ignored, so decorators get no design:type or design:paramtypes. ` +
      "If they need them, build with tsc, and run its output with the loader.",
  );
}

/** For a file that runs as an ES module only because of its syntax. */
export function warnOfFormat(file: string, stripped: string): void {
  const option = moduleOptionFor(file);
  if (!/^(commonjs|node)/.test(option ?? "") || !SIGNS_OF_COMMONJS.test(withoutMap(stripped))) return;
  warnOnce(
    "hasWarnedOfFormat",
    `${file} runs as an ES module, because its package.json has no "type", but with "module": "${option}" tsc makes CommonJS of it. ` +
      'Add "type": "commonjs" to package.json to get the same.',
  );
}

function warnOnce(flag: Flag, message: string): void {
  if (isSet(flag)) return;
  set(flag);
  // What the loader's thread gives to `process.emitWarning` is lost if the program ends first.
  writeSync(2, `eff-vm: warning: ${message}\n`);
}
