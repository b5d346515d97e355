import { terms } from "../inputs.js";
import { infer } from "./type_checker/infer.js";

export default function main(n) {
  const warnings = [];
  let mistakes = 0;
  for (let i = 0; i < n; i++) {
    try {
      infer(terms[i % terms.length], null, warnings);
    } catch {
      mistakes++;
    }
  }
  return mistakes + warnings.length;
}
