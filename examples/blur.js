// A Gaussian blur of a square picture, as a sparse matrix. Pixels are numbered row by row.

/**
 * @param {number} side
 * @param {number} width The standard deviation, in pixels.
 */
export function blurMatrix(side, width) {
  const reach = Math.ceil(2.5 * width);
  /** @type {Record<'values' | 'rowIndices' | 'columnIndices', number[]>} */
  const { values, rowIndices, columnIndices } = { values: [], rowIndices: [], columnIndices: [] };
  for (let pixel = 0; pixel < side ** 2; pixel++) {
    const [x, y] = [pixel % side, Math.floor(pixel / side)];
    for (let v = Math.max(y - reach, 0); v <= Math.min(y + reach, side - 1); v++) {
      for (let u = Math.max(x - reach, 0); u <= Math.min(x + reach, side - 1); u++) {
        values.push(Math.exp(-((u - x) ** 2 + (v - y) ** 2) / (2 * width ** 2)) / (2 * Math.PI * width ** 2));
        rowIndices.push(v * side + u);
        columnIndices.push(pixel);
      }
    }
  }
  return { rows: side ** 2, columns: side ** 2, values, rowIndices, columnIndices };
}

/**
 * @param {ReturnType<typeof blurMatrix>} matrix
 * @param {Float64Array} picture
 */
export function times({ rows, values, rowIndices, columnIndices }, picture) {
  const product = new Float64Array(rows);
  values.forEach((value, at) => (product[rowIndices[at]] += value * picture[columnIndices[at]]));
  return product;
}
