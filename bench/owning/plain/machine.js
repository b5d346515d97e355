import { Machine } from "../states.js";
import { search } from "./search.js";

export default (depth) => search(new Machine(), depth);
