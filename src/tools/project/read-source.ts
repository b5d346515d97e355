import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { lazy } from "./lazy.js";

/** The text of a user's file, less its byte-order mark. Bytes that would have to be guessed at are a `CompileError`. */
export function readSource(file: string): string {
  const bytes = readFileSync(file);
  const encoding = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)] ?? "utf-8";
  const text = decode(bytes, encoding);
  // UTF-32, and UTF-16 without a mark, decode to text that is full of zeros.
  if (text.slice(0, 4).includes("\0")) throw badEncoding(file, "");
  if (encoding === "utf-8" && !isUtf8(bytes)) throw badEncoding(file, validStart(bytes));
  return text;
}

function decode(bytes: Buffer, encoding: string): string {
  return new TextDecoder(encoding).decode(bytes);
}

function validStart(bytes: Buffer): string {
  const repaired = Buffer.from(bytes.toString());
  const end = bytes.findIndex((byte, index) => byte !== repaired[index]);
  return decode(bytes.subarray(0, end), "utf-8");
}

function badEncoding(file: string, before: string): Error {
  const lines = before.split(/\r\n?|\n/);
  const { CompileError } = lazy("./compiler.cjs");
  const reason = "The file is neither UTF-8 nor UTF-16 with a byte-order mark. Save it as UTF-8.";
  return new CompileError(reason, file, lines.length, lines[lines.length - 1].length + 1);
}
