/* What the id of a module in a build says about it. */
import { existsSync, readFileSync } from "node:fs";
import { COMPONENT, isInCompilablePlace, SCRIPT } from "../project/users-script.js";

/** A `component` is a module only once its framework has compiled it. */
type Kind = "script" | "component";

const NOT_CODE = /[?&](raw|url|type=style)(&|=|$)/;
const MODULE_WITH_RUNES = /\.svelte\.([^./\\]+\.)*[jt]s$/;
const RUNE = /\$(state|derived|effect|inspect)\b/;

export function withoutQuery(id: string): string {
  return id.replace(/\?.*$/, "");
}

/** `undefined` for what the plugin leaves alone. */
export function kindOf(id: string): Kind | undefined {
  const file = withoutQuery(id);
  const kind = NOT_CODE.test(id) ? undefined : kindByName(file, id);
  return kind && isInCompilablePlace(file) ? kind : undefined;
}

export function isModuleWithoutRunes(id: string): boolean {
  const file = withoutQuery(id);
  return SCRIPT.test(file) && existsSync(file) && !RUNE.test(readFileSync(file, "utf8"));
}

function kindByName(file: string, id: string): Kind | undefined {
  if (MODULE_WITH_RUNES.test(file)) return "component";
  // A script that was cut out of a file is told by its query, as in `App.vue?lang.ts` and `index.html?html-proxy&index=0.js`.
  if (SCRIPT.test(file) || SCRIPT.test(id)) return "script";
  // A page itself is still HTML after the plugins have run.
  return COMPONENT.test(file) && !/\.html?$/.test(file) ? "component" : undefined;
}
