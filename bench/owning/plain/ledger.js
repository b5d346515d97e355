import { Ledger } from "../states.js";
import { search } from "./search.js";

export default (depth) => search(new Ledger(), depth);
