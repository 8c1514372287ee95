// A matrix that is written out may still be mostly zeros, as callers of dense solvers have theirs.

import { type Generators, generatorsIn, isSmall } from './generators.js';
import { copyLines, lineCount, lineLength, type Table } from './matrix.js';
import type { Compressed } from './sparse.js';

/** A matrix is stored as a sparse one if at most this share of its entries is not zero. */
const MOST_SHARE = 0.1;

/** The same generators, as if the user had listed only the entries that are not zero. */
export function sparseIfMostlyZero(generators: Generators): Generators {
  const { table, transposed, terms } = generators;
  const source = table.form === 'sparse' || isSmall(table) ? undefined : compressed(table);
  return source ? { ...generatorsIn({ ...table, form: 'sparse', source }, undefined, transposed), terms } : generators;
}

/** Nothing if an entry is not finite, or as soon as the lines so far are too full. A few full ones may come first. */
function compressed(table: Table): Compressed | undefined {
  const [lines, length] = [lineCount(table), lineLength(table)];
  const line = new Float64Array(length);
  const starts = new Int32Array(lines + 1);
  const [indices, values] = [[], []] as number[][];
  for (let k = 0; k < lines; k++) {
    copyLines(table, k, 1, line, 0);
    for (let i = 0; i < length; i++) {
      if (line[i] === 0) continue;
      if (!Number.isFinite(line[i])) return undefined;
      indices.push(i);
      values.push(line[i]);
    }
    if (values.length > MOST_SHARE * length * Math.min(lines, k + 20)) return undefined;
    starts[k + 1] = values.length;
  }
  return { starts, indices: Int32Array.from(indices), values: Float64Array.from(values) };
}
