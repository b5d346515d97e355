export { default } from "./parser_methods.js";
