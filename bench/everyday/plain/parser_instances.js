// A new parser for each short input.
import { expressionTokens } from "../shared.js";
import { parseTimes } from "./parser_methods.js";

export default (n) => parseTimes(expressionTokens(1), n);
