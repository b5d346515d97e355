import { readFileSync } from "node:fs";
import { ProgramError } from "./errors.js";

const REASONS = { ENOENT: "no such file", EISDIR: "it is a directory", EACCES: "permission denied" };

/** The text of a UTF-8 file, or of a UTF-16 file with a byte-order mark. Every line ends in "\n". */
export function readSource(file) {
  let bytes;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    throw new ProgramError(`cannot read the file: ${REASONS[error.code] ?? error.message}`);
  }
  const encoding = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)] ?? "utf-8";
  const { text, isComplete } = decode(bytes, encoding);
  const lines = text.split(/\r\n?|\n/);
  // A NUL is the sign of UTF-32, or of UTF-16 without its mark.
  if (isComplete && !text.includes("\0")) return lines.join("\n");
  const before = lines.join("\n").split("\0")[0].split("\n");
  const at = { line: before.length, column: [...before.at(-1)].length + 1 };
  throw new ProgramError(`this is not ${encoding.toUpperCase()} text: save the file as UTF-8`, at);
}

/** Goes byte by byte, so as to know how far the text was good. */
function decode(bytes, encoding) {
  const decoder = new TextDecoder(encoding, { fatal: true });
  let text = "";
  try {
    for (let i = 0; i < bytes.length; i++) text += decoder.decode(bytes.subarray(i, i + 1), { stream: true });
    return { text: text + decoder.decode(), isComplete: true };
  } catch {
    return { text, isComplete: false };
  }
}
