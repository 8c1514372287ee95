import { mark, rewind } from '../memory';
import { CHOLESKY_LEAF, half } from './blocks';
import { multiplyAdd } from './product';
import { solveTriangular, Triangle } from './triangular';
import { addProduct } from './vector';
import { Matrix } from './views';

/**
 * Factors A = LLᵀ. The lower triangle of the column-major A is overwritten with L, and what lies above
 * it is not to be read. The leading `done` × `done` block is taken to hold its factor already.
 * Returns false, with only that block intact, if a squared pivot is not above `smallestPivot`.
 */
export function cholesky(a: Matrix, smallestPivot: f64, done: i32 = 0): bool {
  const n = a.rows;
  if (n <= CHOLESKY_LEAF && done == 0) return choleskyLeaf(a, smallestPivot);
  const scratch = mark();
  const h = done > 0 ? done : half(n);
  const a00 = a.block(0, 0, h, h);
  const a10 = a.block(h, 0, n - h, h);
  const a11 = a.block(h, h, n - h, n - h);
  let positive = done > 0 || cholesky(a00, smallestPivot);
  if (positive) {
    solveTriangular(a00, Triangle.Lower, a10.transposed());
    multiplyAdd(a11, -1, a10, a10.transposed(), true);
    positive = cholesky(a11, smallestPivot);
  }
  rewind(scratch);
  return positive;
}

/** Left-looking: each column gathers the earlier ones, four rows at a time, in registers. */
function choleskyLeaf(a: Matrix, smallestPivot: f64): bool {
  const n = a.rows;
  const across = a.across;
  for (let j = 0; j < n; j++) {
    const column = a.column(j);
    let i = j;
    for (; i + 3 < n; i += 4) {
      let top = f64x2.splat(0);
      let bottom = top;
      for (let earlier = a.data; earlier != column; earlier = earlier.from(across)) {
        const entry = f64x2.splat(earlier[j]);
        top = addProduct(top, entry, earlier.pair(i));
        bottom = addProduct(bottom, entry, earlier.nextPair(i));
      }
      column.setPair(i, f64x2.sub(column.pair(i), top));
      column.setPair(i + 2, f64x2.sub(column.nextPair(i), bottom));
    }
    for (; i < n; i++) {
      let sum: f64 = 0;
      for (let earlier = a.data; earlier != column; earlier = earlier.from(across)) sum += earlier[j] * earlier[i];
      column[i] -= sum;
    }
    if (!(column[j] > smallestPivot)) return false;
    column[j] = sqrt(column[j]);
    const reciprocal = 1 / column[j];
    for (i = j + 1; i < n; i++) column[i] *= reciprocal;
  }
  return true;
}
