// Matrix-vector products over chosen columns, with the conventions of linalg/columns.ts.

import { Indices, Vector } from '../linalg/views';
import { LONGEST_SPARSE_SUM } from '../tolerances';
import { SparseMatrix } from './matrix';

/** out[j] ← aⱼᵀx for each chosen column j. */
export function dotSparseColumns(out: Vector, a: SparseMatrix, chosen: Indices | null, count: i32, x: Vector): void {
  const starts = a.starts;
  const indices = a.indices;
  const values = a.values;
  for (let place = 0; place < count; place++) {
    const j = chosen ? chosen[place] : place;
    const start = starts[j];
    const length = starts[j + 1] - start;
    out[j] =
      length > LONGEST_SPARSE_SUM
        ? dotHalves(values.from(start), indices.from(start), length, x)
        : inline.always(dotEntries(values.from(start), indices.from(start), length, x));
  }
}

function dotHalves(values: Vector, indices: Indices, length: i32, x: Vector): f64 {
  if (length <= LONGEST_SPARSE_SUM) return dotEntries(values, indices, length, x);
  const h = length >> 1;
  return dotHalves(values, indices, h, x) + dotHalves(values.from(h), indices.from(h), length - h, x);
}

function dotEntries(values: Vector, indices: Indices, length: i32, x: Vector): f64 {
  let even: f64 = 0;
  let odd: f64 = 0;
  for (const end = values.from(length & ~3); values != end; values = values.from(4), indices = indices.from(4)) {
    even += values[0] * x[indices[0]] + values[2] * x[indices[2]];
    odd += values[1] * x[indices[1]] + values[3] * x[indices[3]];
  }
  if (length & 2) even += values[0] * x[indices[0]] + values[1] * x[indices[1]];
  if (length & 1) odd += values[length & 2] * x[indices[length & 2]];
  return even + odd;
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
