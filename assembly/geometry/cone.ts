// What a cone tells beside its projections.

import { Factors } from '../face/factors';
import { copyMatrix } from '../linalg/copy';
import { multiplyAdd } from '../linalg/product';
import { timesPowerOfTwo } from '../linalg/scaling';
import { norm } from '../linalg/vector';
import { Indices, Matrix, Vector } from '../linalg/views';
import { mark, rewind } from '../memory';

/** Whether no two generators make an obtuse angle, beyond rounding. A line makes one with itself. */
export function isSubdual(factors: Factors): bool {
  const e = factors.cone.e;
  const scratch = mark();
  const all = Indices.range(e.columns);
  const lower = factors.cone.lower;
  let subdual = true;
  for (let j = 0; subdual && j < e.columns; j++) {
    const above = mark();
    const products = e.products(all, j, all.from(j), 1, false).data;
    subdual = !lower || lower[j] == 0 || e.lengths[j] == 0;
    for (let i = 0; i < j; i++) if (products[i] < -e.rounding * e.lengths[i] * e.lengths[j]) subdual = false;
    rewind(above);
  }
  rewind(scratch);
  return subdual;
}

/**
 * The same for the polar of a simplicial cone, whose generators U = −E⁻ᵀ are computed. With H = UᵀU, rounding
 * in E moves Hᵢⱼ by up to ε · (‖hᵢ‖‖uⱼ‖ + ‖hⱼ‖‖uᵢ‖).
 */
export function isPolarSubdual(factors: Factors): bool {
  const n = factors.cone.e.columns;
  const lu = factors.lu;
  const scratch = mark();
  const inverse = Matrix.allocate(n, n);
  const u = Matrix.allocate(n, n);
  const h = inverse;
  const sizes = Vector.allocate(n);
  lu.invert(inverse, 0);
  copyMatrix(u, inverse.transposed());
  h.clear();
  multiplyAdd(h, 1, u.transposed(), u);
  for (let j = 0; j < n; j++) sizes[j] = norm(h.column(j), n);
  let subdual = true;
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < j; i++) {
      const noise = sizes[i] * sqrt(h.get(j, j)) + sizes[j] * sqrt(h.get(i, i));
      if (h.get(i, j) < -factors.cone.e.rounding * noise) subdual = false;
    }
  }
  rewind(scratch);
  return subdual;
}

/**
 * Writes rows of sign · U = −sign · E⁻ᵀ, from row `first` on and in the user's units, as the columns
 * of `out`. The cone is simplicial and holds its LU factorization.
 */
export function writePolarRows(out: Matrix, factors: Factors, first: i32, sign: f64): void {
  factors.lu.invert(out, first);
  for (let i = 0; i < out.columns; i++) {
    const row = out.column(i);
    for (let j = 0; j < out.rows; j++) row[j] = 0.0 - sign * timesPowerOfTwo(row[j], -factors.cone.e.exponents[j]);
  }
}
