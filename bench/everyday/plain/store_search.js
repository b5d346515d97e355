export default (size) => {
  const cells = (count) => new Array(count).fill(false);
  const [inRow, rising, falling] = [cells(size), cells(2 * size), cells(2 * size)];
  function solutionsFrom(column) {
    if (column === size) return 1;
    let solutions = 0;
    for (let row = 0; row < size; row++) {
      const [b, c] = [row + column, row - column + size];
      if (inRow[row] || rising[b] || falling[c]) continue;
      inRow[row] = rising[b] = falling[c] = true;
      solutions += solutionsFrom(column + 1);
      inRow[row] = rising[b] = falling[c] = false;
    }
    return solutions;
  }
  return solutionsFrom(0);
};
