import { mark, rewind } from '../memory';
import { SPECK } from '../tolerances';
import { CHOLESKY_LEAF, half } from './blocks';
import { multiplyAdd } from './product';
import { withoutSpecks } from './scaling';
import { solveTriangular, Triangle } from './triangular';
import { addProduct } from './vector';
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
    solveTriangular(a00, Triangle.Lower, a10.transposed(), SPECK);
    multiplyAdd(a11, -1, a10, a.block(h, 0, n - h, h).transposed(), true);
    positive = cholesky(a11, smallestPivot);
  }
  rewind(scratch);
  return positive;
}

/**
 * Left-looking: each column gathers the earlier ones, eight or four rows at a time, in registers. The last may
 * overhang the matrix; what is read there is not stored. The pivots are kept up to date apart, so that a
 * column need not wait for its own square root.
 */
function choleskyLeaf(a: Matrix, smallestPivot: f64, done: i32): bool {
  const n = a.rows;
  const columns = a.columns;
  const across = a.across;
  const first = a.data;
  const scratch = mark();
  const pivots = Vector.allocate(n + 2);
  for (let j = done; j < n; j++) pivots[j] = j < columns ? first[j * (across + 1)] : 0;
  pivots.setPair(n, f64x2.splat(0));
  let j = 0;
  for (; j < columns && (j < done || pivots[j] > smallestPivot); j++) {
    const column = first.from(j * across);
    const root = j < done ? column[j] : sqrt(pivots[j]);
    const reciprocal = f64x2.splat(1 / root);
    for (let i = j < done ? done : (j + 1) & ~1; i < n; i += 8) {
      let s0 = f64x2.splat(0);
      let s1 = s0;
      let s2 = s0;
      let s3 = s0;
      const isTall = i + 4 < n;
      for (let earlier = first; earlier != column; earlier = earlier.from(across)) {
        const entry = f64x2.splat(earlier[j]);
        s0 = addProduct(s0, entry, earlier.pair(i));
        s1 = addProduct(s1, entry, earlier.nextPair(i));
        if (!isTall) continue;
        s2 = addProduct(s2, entry, earlier.from(4).pair(i));
        s3 = addProduct(s3, entry, earlier.from(4).nextPair(i));
      }
      finishPair(column.from(i), pivots.from(i), s0, reciprocal, n - i);
      finishPair(column.from(i + 2), pivots.from(i + 2), s1, reciprocal, n - i - 2);
      if (!isTall) break;
      finishPair(column.from(i + 4), pivots.from(i + 4), s2, reciprocal, n - i - 4);
      finishPair(column.from(i + 6), pivots.from(i + 6), s3, reciprocal, n - i - 6);
    }
    column[j] = root;
  }
  rewind(scratch);
  return j == columns;
}

function finishPair(x: Vector, pivots: Vector, sum: v128, reciprocal: v128, room: i32): void {
  if (room <= 0) return;
  const entries = withoutSpecks(f64x2.mul(f64x2.sub(x.pair(0), sum), reciprocal));
  pivots.setPair(0, f64x2.sub(pivots.pair(0), f64x2.mul(entries, entries)));
  if (room > 1) x.setPair(0, entries);
  else x[0] = f64x2.extract_lane(entries, 0);
}

/** H ← A⁻¹, by the factor of A, which overwrites it. False if a squared pivot is not above `smallestPivot`. */
export function invertDefinite(h: Matrix, a: Matrix, smallestPivot: f64): bool {
  if (!cholesky(a, smallestPivot)) return false;
  h.clear();
  for (let j = 0; j < h.rows; j++) h.set(j, j, 1);
  solveTriangular(a, Triangle.Lower, h);
  solveTriangular(a.transposed(), Triangle.Upper, h);
  return true;
}
