// The generators of a cone as a matrix that the user may keep.

import { withResident } from '../core/residence.js';
import { load } from '../core/workspace.js';
import type { Generators } from '../input/generators.js';
import { copyLines, lineCount, lineLength } from '../input/matrix.js';
import type { DenseMatrix } from '../input/types.js';

/** Rows of U found at a time: enough for the product kernel, and little memory. */
const ROWS_AT_ONCE = 256;

/** sign · E. */
export function listGenerators({ table, transposed, rows, columns }: Generators, sign: number): DenseMatrix {
  const data = new Float64Array(rows * columns);
  const line = new Float64Array(lineLength(table));
  const [step, stride] = table.columnMajor === transposed ? [columns, 1] : [1, columns];
  for (let k = 0; k < lineCount(table); k++) {
    copyLines(table, k, 1, line, 0);
    for (let i = 0; i < line.length; i++) data[k * step + i * stride] = sign * line[i] + 0;
  }
  return { data, rows, columns, order: 'row-major' };
}

/** sign · U = −sign · E⁻ᵀ, for a simplicial cone. */
export function listPolarGenerators(generators: Generators, sign: number): DenseMatrix {
  const n = generators.rows;
  const data = new Float64Array(n * n);
  withResident(generators, load, ({ core, factors }) => {
    core.call.inverseNorm(factors); // factors E
    const stage = core.call.allocateDoubles(Math.min(ROWS_AT_ONCE, n) * n);
    for (let first = 0; first < n; first += ROWS_AT_ONCE) {
      const count = Math.min(ROWS_AT_ONCE, n - first);
      core.call.polarRows(factors, stage, first, count, sign);
      data.set(core.peek(stage, count * n), first * n);
    }
  });
  return { data, rows: n, columns: n, order: 'row-major' };
}
