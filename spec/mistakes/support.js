import { compileAll, evaluate } from "../compiler/load.js";
import * as library from "eff-vm";
import { compile } from "eff-vm/compiler";

/** What `action` prints on standard error. */
export function warningsOf(action) {
  const printed = [];
  const { error } = console;
  console.error = (text) => printed.push(text);
  try {
    action();
  } finally {
    console.error = error;
  }
  return printed;
}

const NAMES = Object.keys(library).filter((name) => name !== "default");
let files = 0;

/** Compiles and runs `text`, which can use the whole package. Each file has a new name, and `text` starts on line 2. */
export function program(text, options = {}) {
  const script = `"use strict"; const { ${NAMES} } = require("eff-vm"); const Ask = effect("Ask", ["ask"]);\n${text}`;
  return evaluate(compileAll(script, `file${++files}.js`, options));
}

/** As `program`, for a text in which some generators stay native, with compiled copies. */
export function programWithMarks(text, options = {}) {
  const script = `"use strict"; const { ${NAMES} } = require("eff-vm");\n${text}`;
  return evaluate(compile(script, { filename: `file${++files}.js`, ...options }).code);
}

export const withoutFile = (text) => text.replace(/file\d+\.js:/g, "");
