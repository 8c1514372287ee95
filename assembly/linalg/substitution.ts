// Triangular solves with one right-hand side, on the leading n × n block of a column-major matrix.
// The two for a Cholesky factor take columns four at a time, so that x is read a quarter as often.

import { addProduct, addScaled, sumOfLanes } from './vector';
import { Matrix, Vector } from './views';

/** x ← L⁻¹x. With `rows` above n, the entries of x from n on lose the product of the rows below. */
export function solveLower(l: Matrix, n: i32, x: Vector, rows: i32 = n): void {
  const across = l.across;
  let j = 0;
  for (; j + 3 < n; j += 4) {
    const l0 = l.column(j);
    const l1 = l0.from(across);
    const l2 = l1.from(across);
    const l3 = l2.from(across);
    const x0 = x[j] * (1 / l0[j]);
    const x1 = (x[j + 1] - x0 * l0[j + 1]) * (1 / l1[j + 1]);
    const x2 = (x[j + 2] - x0 * l0[j + 2] - x1 * l1[j + 2]) * (1 / l2[j + 2]);
    const x3 = (x[j + 3] - x0 * l0[j + 3] - x1 * l1[j + 3] - x2 * l2[j + 3]) * (1 / l3[j + 3]);
    x[j] = x0;
    x[j + 1] = x1;
    x[j + 2] = x2;
    x[j + 3] = x3;
    const s0 = f64x2.splat(x0);
    const s1 = f64x2.splat(x1);
    const s2 = f64x2.splat(x2);
    const s3 = f64x2.splat(x3);
    let i = j + 4;
    for (; i + 1 < rows; i += 2) {
      const left = addProduct(f64x2.mul(s0, l0.pair(i)), s1, l1.pair(i));
      const right = addProduct(f64x2.mul(s2, l2.pair(i)), s3, l3.pair(i));
      x.setPair(i, f64x2.sub(x.pair(i), f64x2.add(left, right)));
    }
    if (i < rows) x[i] -= x0 * l0[i] + x1 * l1[i] + (x2 * l2[i] + x3 * l3[i]);
  }
  for (; j < n; j++) {
    const column = l.column(j);
    const entry = x[j] * (1 / column[j]);
    x[j] = entry;
    for (let i = j + 1; i < rows; i++) x[i] -= entry * column[i];
  }
}

/** x ← L⁻ᵀx. With `rows` above n, the entries of x from n on are unknowns already found. */
export function solveLowerTransposed(l: Matrix, n: i32, x: Vector, rows: i32 = n): void {
  const across = l.across;
  let j = n - 1;
  for (; (j & 3) != 3; j--) {
    const column = l.column(j);
    let entry = x[j];
    for (let i = rows - 1; i > j; i--) entry -= column[i] * x[i];
    x[j] = entry * (1 / column[j]);
  }
  for (j -= 3; j >= 0; j -= 4) {
    const l0 = l.column(j);
    const l1 = l0.from(across);
    const l2 = l1.from(across);
    const l3 = l2.from(across);
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let i = j + 4;
    for (; i + 1 < rows; i += 2) {
      const known = x.pair(i);
      s0 = addProduct(s0, known, l0.pair(i));
      s1 = addProduct(s1, known, l1.pair(i));
      s2 = addProduct(s2, known, l2.pair(i));
      s3 = addProduct(s3, known, l3.pair(i));
    }
    if (i < rows) {
      x[j] -= x[i] * l0[i];
      x[j + 1] -= x[i] * l1[i];
      x[j + 2] -= x[i] * l2[i];
      x[j + 3] -= x[i] * l3[i];
    }
    const x3 = (x[j + 3] - sumOfLanes(s3)) * (1 / l3[j + 3]);
    const x2 = (x[j + 2] - sumOfLanes(s2) - x3 * l2[j + 3]) * (1 / l2[j + 2]);
    const x1 = (x[j + 1] - sumOfLanes(s1) - x3 * l1[j + 3] - x2 * l1[j + 2]) * (1 / l1[j + 1]);
    x[j] = (x[j] - sumOfLanes(s0) - x3 * l0[j + 3] - x2 * l0[j + 2] - x1 * l0[j + 1]) * (1 / l0[j]);
    x[j + 1] = x1;
    x[j + 2] = x2;
    x[j + 3] = x3;
  }
}

/** x ← L⁻¹x, with ones in place of the stored diagonal. */
export function solveUnitLower(l: Matrix, n: i32, x: Vector): void {
  for (let j = 0; j < n; j++) addScaled(x.from(j + 1), x.from(j + 1), -x[j], l.at(j + 1, j), n - j - 1);
}

/** x ← U⁻¹x. */
export function solveUpper(u: Matrix, n: i32, x: Vector): void {
  for (let j = n - 1; j >= 0; j--) {
    const column = u.column(j);
    x[j] /= column[j];
    addScaled(x, x, -x[j], column, j);
  }
}
