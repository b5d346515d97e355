/* Runs in the realm of each test file. */
import { announceCompiler } from "../announce-compiler.js";

announceCompiler();
