// Matrix-vector products over chosen columns, with the conventions of linalg/columns.ts.

import { addProduct, sumOfLanes } from '../linalg/vector';
import { Indices, Vector } from '../linalg/views';
import { LONGEST_SPARSE_SUM } from '../tolerances';
import { SparseMatrix } from './matrix';

/** out[j] ← aⱼᵀx for each chosen column j. */
export function dotSparseColumns(out: Vector, a: SparseMatrix, chosen: Indices | null, count: i32, x: Vector): void {
  const starts = a.starts;
  const indices = a.indices;
  const values = a.values;
  for (let place = 0; place < count; place++) {
    let j: i32;
    let length: i32;
    // The short columns have a loop with no call in it, so that all of its numbers stay in registers.
    do {
      j = chosen ? chosen[place] : place;
      const start = starts[j];
      length = starts[j + 1] - start;
      if (length > LONGEST_SPARSE_SUM) break;
      out[j] = inline.always(dotEntries(values.from(start), indices.from(start), length, x));
    } while (++place < count);
    if (place < count) out[j] = dotHalves(a.valuesOf(j), indices.from(starts[j]), length, x);
  }
}

function dotHalves(values: Vector, indices: Indices, length: i32, x: Vector): f64 {
  if (length <= LONGEST_SPARSE_SUM) return dotEntries(values, indices, length, x);
  const h = length >> 1;
  return dotHalves(values, indices, h, x) + dotHalves(values.from(h), indices.from(h), length - h, x);
}

function dotEntries(values: Vector, indices: Indices, length: i32, x: Vector): f64 {
  let sums = f64x2.splat(0);
  for (const end = values.from(length & ~3); values != end; values = values.from(4), indices = indices.from(4)) {
    const first = f64x2.mul(values.pair(0), x.pairAt(indices));
    sums = f64x2.add(sums, addProduct(first, values.pair(2), x.pairAt(indices.from(2))));
  }
  if (length & 2) sums = addProduct(sums, values.pair(0), x.pairAt(indices));
  return length & 1 ? sumOfLanes(sums) + values[length & 2] * x[indices[length & 2]] : sumOfLanes(sums);
}

/** y ← y + sign · Σ x[j]·aⱼ over the chosen columns j. */
export function addSparseColumns(
  y: Vector,
  sign: f64,
  a: SparseMatrix,
  chosen: Indices | null,
  count: i32,
  x: Vector,
): void {
  const starts = a.starts;
  const indices = a.indices;
  const values = a.values;
  for (let place = 0; place < count; place++) {
    const j = chosen ? chosen[place] : place;
    const factor = sign * x[j];
    const length = starts[j + 1] - starts[j];
    let rows = indices.from(starts[j]);
    let entries = values.from(starts[j]);
    for (const end = entries.from(length & ~1); entries != end; entries = entries.from(2), rows = rows.from(2)) {
      y.from(rows[0]).increase(factor * entries[0]);
      y.from(rows[1]).increase(factor * entries[1]);
    }
    if (length & 1) y.from(rows[0]).increase(factor * entries[0]);
  }
}

/** y ← y + |factor · aⱼ|. */
export function addSparseMagnitudes(y: Vector, factor: f64, a: SparseMatrix, j: i32): void {
  const indices = a.indices;
  const values = a.values;
  for (let at = a.starts[j], end = a.starts[j + 1]; at < end; at++) y[indices[at]] += abs(factor * values[at]);
}

/** |aⱼ|ᵀ|x|. */
export function dotSparseMagnitudes(a: SparseMatrix, j: i32, x: Vector): f64 {
  let sum: f64 = 0;
  for (let at = a.starts[j], end = a.starts[j + 1]; at < end; at++) sum += abs(a.values[at] * x[a.indices[at]]);
  return sum;
}
