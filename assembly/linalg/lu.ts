import { mark, rewind } from '../memory';
import { half, LU_LEAF } from './blocks';
import { multiplyAdd } from './product';
import { solveTriangular, Triangle } from './triangular';
import { addScaled, scale } from './vector';
import { Indices, Matrix, Vector } from './views';

/**
 * Factors PA = LU with partial pivoting, for a column-major A with no fewer rows than columns.
 * A is overwritten with U and, below the diagonal, the unit lower L. Step j exchanged rows j and
 * pivots[j]. Returns false, with A spoilt, at a pivot too small to divide by.
 */
export function lu(a: Matrix, pivots: Indices): bool {
  const m = a.rows;
  const n = a.columns;
  if (n <= LU_LEAF) return luLeaf(a, pivots);
  const scratch = mark();
  const h = half(n);
  const left = a.block(0, 0, m, h);
  const a01 = a.block(0, h, h, n - h);
  const a11 = a.block(h, h, m - h, n - h);
  let regular = lu(left, pivots);
  if (regular) {
    for (let j = h; j < n; j++) exchange(a.column(j), pivots, 0, h);
    solveTriangular(a.block(0, 0, h, h), Triangle.UnitLower, a01);
    multiplyAdd(a11, -1, a.block(h, 0, m - h, h), a01);
    regular = lu(a11, pivots.from(h));
  }
  if (regular) {
    for (let j = h; j < n; j++) pivots[j] += h;
    for (let j = 0; j < h; j++) exchange(a.column(j), pivots, h, n);
  }
  rewind(scratch);
  return regular;
}

/** Applies the exchanges of steps `first` up to `end` to one column. */
export function exchange(column: Vector, pivots: Indices, first: i32, end: i32): void {
  for (let i = first; i < end; i++) {
    const entry = column[i];
    column[i] = column[pivots[i]];
    column[pivots[i]] = entry;
  }
}

function luLeaf(a: Matrix, pivots: Indices): bool {
  for (let j = 0; j < a.columns; j++) {
    const column = a.column(j);
    pivots[j] = j + placeOfLargest(column.from(j), a.rows - j);
    if (!(abs(column[pivots[j]]) >= f64.MIN_NORMAL_VALUE)) return false;
    for (let k = 0; k < a.columns; k++) exchange(a.column(k), pivots, j, j + 1);
    const below = a.rows - j - 1;
    const multipliers = column.from(j + 1);
    scale(multipliers, 1 / column[j], multipliers, below);
    for (let k = j + 1; k < a.columns; k++) addScaled(a.at(j + 1, k), a.at(j + 1, k), -a.get(j, k), multipliers, below);
  }
  return true;
}

function placeOfLargest(x: Vector, n: i32): i32 {
  let place = 0;
  let most: f64 = 0;
  for (let i = 0; i < n; i++) {
    if (abs(x[i]) > most) {
      most = abs(x[i]);
      place = i;
    }
  }
  return place;
}
