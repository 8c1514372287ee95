import { mark, rewind } from '../memory';
import { CHOLESKY_LEAF, half } from './blocks';
import { multiplyAdd } from './product';
import { withoutSpecks } from './scaling';
import { solveTriangular, Triangle } from './triangular';
import { addProduct, scale } from './vector';
import { Matrix, Vector } from './views';

/**
 * Factors A = LLᵀ. The lower triangle of the column-major A is overwritten with L, and what lies above
 * it is not to be read. The leading `done` × `done` block is taken to hold its factor already.
 * Rows beyond the square, if A has any, become theirs of the factor of a larger matrix.
 * Returns false, with only that block intact, if a squared pivot is not above `smallestPivot`.
 */
export function cholesky(a: Matrix, smallestPivot: f64, done: i32 = 0): bool {
  const n = a.columns;
  if (n <= CHOLESKY_LEAF) return choleskyLeaf(a, smallestPivot, done);
  const scratch = mark();
  const h = done > 0 ? done : half(n);
  const a00 = a.block(0, 0, h, h);
  const a10 = a.block(h, 0, a.rows - h, h);
  const a11 = a.block(h, h, a.rows - h, n - h);
  let positive = done > 0 || cholesky(a00, smallestPivot);
  if (positive) {
    solveTriangular(a00, Triangle.Lower, a10.transposed());
    multiplyAdd(a11, -1, a10, a.block(h, 0, n - h, h).transposed(), true);
    positive = cholesky(a11, smallestPivot);
  }
  rewind(scratch);
  return positive;
}

/**
 * Left-looking: each column gathers the earlier ones, four rows at a time, in registers. The last four
 * may overhang the matrix; what is read there is not stored.
 */
function choleskyLeaf(a: Matrix, smallestPivot: f64, done: i32): bool {
  const n = a.rows;
  const across = a.across;
  for (let j = 0; j < a.columns; j++) {
    const column = a.column(j);
    for (let i = max(j, done); i < n; i += 4) {
      let top = f64x2.splat(0);
      let bottom = top;
      for (let earlier = a.data; earlier != column; earlier = earlier.from(across)) {
        const entry = f64x2.splat(earlier[j]);
        top = addProduct(top, entry, earlier.pair(i));
        bottom = addProduct(bottom, entry, earlier.nextPair(i));
      }
      subtractPair(column.from(i), top, n - i);
      subtractPair(column.from(i + 2), bottom, n - i - 2);
    }
    if (j >= done) {
      if (!(column[j] > smallestPivot)) return false;
      column[j] = sqrt(column[j]);
    }
    const below = max(j + 1, done);
    scale(column.from(below), 1 / column[j], column.from(below), n - below);
  }
  return true;
}

function subtractPair(x: Vector, pair: v128, room: i32): void {
  if (room > 1) x.setPair(0, withoutSpecks(f64x2.sub(x.pair(0), pair)));
  else if (room == 1) x[0] -= f64x2.extract_lane(pair, 0);
}
