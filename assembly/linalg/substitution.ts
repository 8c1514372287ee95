// Triangular solves with one right-hand side, on the leading n × n block of a column-major matrix.

import { addScaled, dot } from './vector';
import { Matrix, Vector } from './views';

/** x ← L⁻¹x. With `unit`, ones stand in place of the stored diagonal. */
export function solveLower(l: Matrix, n: i32, x: Vector, unit: bool = false): void {
  for (let j = 0; j < n; j++) {
    const column = l.column(j);
    if (!unit) x[j] *= 1 / column[j];
    addScaled(x.from(j + 1), x.from(j + 1), -x[j], column.from(j + 1), n - j - 1);
  }
}

/** x ← L⁻ᵀx. */
export function solveLowerTransposed(l: Matrix, n: i32, x: Vector): void {
  for (let j = n - 1; j >= 0; j--) {
    const column = l.column(j);
    x[j] = (x[j] - dot(column.from(j + 1), x.from(j + 1), n - j - 1)) / column[j];
  }
}

/** x ← U⁻¹x. */
export function solveUpper(u: Matrix, n: i32, x: Vector): void {
  for (let j = n - 1; j >= 0; j--) {
    const column = u.column(j);
    x[j] /= column[j];
    addScaled(x, x, -x[j], column, j);
  }
}
