// The generators of a cone as a matrix that the user may keep.

import { withResident } from './core/residence.js';
import type { Generators } from './input/generators.js';
import { entry } from './input/matrix.js';
import type { DenseMatrix } from './types.js';

/** Rows of U found at a time: enough for the product kernel, and little memory. */
const ROWS_AT_ONCE = 256;

/** sign · E. */
export function listGenerators({ table, transposed, rows, columns }: Generators, sign: number): DenseMatrix {
  const data = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      data[i * columns + j] = sign * ((transposed ? entry(table, j, i) : entry(table, i, j)) as number) + 0;
    }
  }
  return { data, rows, columns, order: 'row-major' };
}

/** sign · U = −sign · E⁻ᵀ, for a simplicial cone. */
export function listPolarGenerators(generators: Generators, sign: number): DenseMatrix {
  const n = generators.rows;
  const data = new Float64Array(n * n);
  withResident(generators, (w) => {
    const { core } = w;
    w.inverseNorm(); // factors E
    const stage = core.call.allocateDoubles(Math.min(ROWS_AT_ONCE, n) * n);
    for (let first = 0; first < n; first += ROWS_AT_ONCE) {
      const count = Math.min(ROWS_AT_ONCE, n - first);
      core.call.polarRows(w.address, stage, first, count, sign);
      data.set(core.peek(stage, count * n), first * n);
    }
  });
  return { data, rows: n, columns: n, order: 'row-major' };
}
