// Sparse products in twice the working precision, for judges that ask for the last digits. It shares no code with the solver.

import { list } from '../dense.js';
import type { Triplets } from '../sparse.js';

/** Veltkamp's split of a number into two halves whose products are exact. A huge one stays whole. */
function halves(value: number): [number, number] {
  const shifted = value * 134217729;
  const high = Number.isFinite(shifted) ? shifted - (shifted - value) : value;
  return [high, value - high];
}

/** Σ aₖxₖ + offset for some pairs of a matrix and a vector, with the sum of the sizes of the products in each entry. */
export function exactSum(
  offset: number[],
  ...products: [Triplets, ArrayLike<number>][]
): { sums: number[]; terms: number[] } {
  const [sums, lost, terms] = [[...offset], list(offset.length, () => 0), list(offset.length, () => 0)];
  for (const [{ rowIndices, columnIndices, values }, x] of products) {
    values.forEach((value, at) => {
      const [i, factor] = [rowIndices[at], x[columnIndices[at]]];
      const [[a, b], [c, d], product] = [halves(value), halves(factor), value * factor];
      const next = sums[i] + product;
      const ofSum = Math.abs(sums[i]) > Math.abs(product) ? sums[i] - next + product : product - next + sums[i];
      lost[i] += ofSum + (a * c - product + a * d + b * c + b * d);
      sums[i] = next;
      terms[i] += Math.abs(product);
    });
  }
  return { sums: sums.map((sum, i) => (Number.isFinite(sum) ? sum + lost[i] : sum)), terms };
}
