// Reading a small operator into a matrix, by its products with unit vectors.

import { applyOperator } from '../host';
import { addMagnitudes, dot, largest, probe } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { SparseMatrix } from '../sparse/matrix';
import { NOISE_MARGIN, REPEATED, TRUE_PRODUCTS } from '../tolerances';

/**
 * Returns a new sparse matrix whose columns are the rows of the operator, or its columns. Null if the rows, which come from the
 * transpose, do not give the product of the operator itself.
 *
 * A product by Fourier transform leaves rounding where 0 is meant. Unlike an entry, that does not scale with the input, so
 * each line is read twice. An entry counts as zero if it does not repeat, or is lost in the noise both of its row and of its column.
 */
export function readOperator(rows: i32, columns: i32, byRows: bool): SparseMatrix | null {
  const count = byRows ? rows : columns;
  const length = byRows ? columns : rows;
  const lines = Vector.allocate(rows * columns + count);
  const again = Vector.allocate(rows + columns);
  const noiseOfLines = Vector.zeros(count);
  const noiseOfPlaces = Vector.zeros(length);
  for (let k = 0; k < count; k++) {
    const line = lines.from(k * length);
    for (let turn = 0; turn < 2; turn++) {
      const unit = turn ? again : line;
      unit.clear(count);
      unit[k] = turn ? Math.LN2 : 1;
      applyOperator(changetype<usize>(unit), byRows);
    }
    for (let i = 0; i < length; i++) {
      const gap = abs(again[i] / Math.LN2 - line[i]);
      if (gap <= REPEATED * abs(line[i])) continue;
      line[i] = 0;
      noiseOfLines[k] = max(noiseOfLines[k], gap);
      noiseOfPlaces[i] = max(noiseOfPlaces[i], gap);
    }
  }
  let entries = 0;
  for (let at = 0; at < rows * columns; at++) {
    if (abs(lines[at]) <= NOISE_MARGIN * min(noiseOfLines[at / length], noiseOfPlaces[at % length])) lines[at] = 0;
    else entries++;
  }
  if (byRows && !givesProduct(lines, rows, columns)) return null;
  const a = SparseMatrix.allocate(length, count, entries);
  for (let k = 0; k < count; k++) {
    a.beginColumn(k);
    for (let i = 0; i < length; i++) if (lines[k * length + i] != 0) a.push(k, i, lines[k * length + i]);
  }
  return a;
}

/** Whether these rows give the product of the operator, with a vector that makes each column count alike. */
function givesProduct(lines: Vector, rows: i32, columns: i32): bool {
  const widths = Vector.zeros(columns);
  const x = Vector.allocate(columns);
  for (let i = 0; i < rows; i++) addMagnitudes(widths, 1, lines.from(i * columns), columns);
  const widest = largest(widths, columns);
  probe(x, columns, 1);
  for (let j = 0; j < columns; j++) x[j] /= widths[j] > 0 ? widths[j] : widest > 0 ? widest : 1;
  const gaps = Vector.copyOf(x, columns);
  applyOperator(changetype<usize>(gaps), false);
  for (let i = 0; i < rows; i++) gaps[i] -= dot(lines.from(i * columns), x, columns);
  return largest(gaps, rows) <= TRUE_PRODUCTS * (1 + <f64>columns / <f64>rows);
}
