import { COLOURS, fits } from "../inputs.js";

export default function main(n) {
  const found = [];
  let tries = 0;
  function colourMap(regions, colours) {
    if (regions === 0) return void found.push(colours.head);
    for (const colour of COLOURS) {
      tries++;
      if (fits(colour, colours)) colourMap(regions - 1, { head: colour, tail: colours });
    }
  }
  colourMap(n, null);
  return found.length + tries;
}
