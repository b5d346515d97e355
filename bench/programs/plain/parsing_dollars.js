import { DOLLAR, dollarSource, NEWLINE } from "../shared.js";

function parse(read, emit) {
  for (let count = 0; ;) {
    const char = read();
    if (char === DOLLAR) {
      count++;
    } else if (char === NEWLINE) {
      emit(count);
      count = 0;
    } else {
      return;
    }
  }
}

export default function parsingDollars(n) {
  let sum = 0;
  parse(dollarSource(n), (count) => {
    sum += count;
  });
  return sum;
}
