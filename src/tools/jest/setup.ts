/* Runs in the realm of each test file. */
import { announceCompiler } from "../project/announce-compiler.js";

announceCompiler();
