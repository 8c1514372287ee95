import { timesPowerOfTwo } from '../linalg/scaling';
import { Matrix } from '../linalg/views';
import { Cone } from './cone';

/**
 * Writes rows of sign · U = −sign · E⁻ᵀ, from row `first` on and in the user's units, as the columns
 * of `out`. The cone is square and holds a usable LU factorization.
 */
export function writePolarRows(out: Matrix, cone: Cone, first: i32, sign: f64): void {
  cone.lu!.invert(out, first);
  for (let i = 0; i < out.columns; i++) {
    const row = out.column(i);
    for (let j = 0; j < out.rows; j++) row[j] = 0.0 - sign * timesPowerOfTwo(row[j], -cone.exponents[j]);
  }
}
