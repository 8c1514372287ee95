import { Units } from '../kkt/units';
import { dotMagnitudes } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { mark, rewind } from '../memory';
import { DISAGREEMENT, EPSILON } from '../tolerances';
import { Constraints } from './constraints';
import { PROGRAM_REFINED } from './tolerances';

/**
 * Judges y as a proof that no x is feasible, from the constraints alone. Its rows must cancel, and its limits must add
 * up to more than 0. They must still do so when each moves by the rounding of its row's terms, at the size of x that the
 * constraints force: real files hold 1e-14 where 0 is meant.
 *
 * Returns how far the rows are from cancelling, or 1 if the limits prove nothing. Each entry is judged by its own terms,
 * and by the share `spill` of the largest in its block.
 */
export function certificateError(y: Vector, constraints: Constraints, units: Units, spill: f64): f64 {
  const n = constraints.dimension;
  const scratch = mark();
  const sum = Vector.zeros(n);
  const terms = Vector.zeros(n);
  constraints.subtractNormals(sum, terms, y);
  // What is left of an entry goes to a bound, if there is one. Nothing else excuses it, since x may be any size there.
  for (let j = 0, i = constraints.rows; j < n; j++, i++) {
    if (abs(sum[j]) <= PROGRAM_REFINED * terms[j] || !isFinite(constraints.target(i, 0, sum[j]))) continue;
    y[i] = sum[j];
    sum[j] = 0;
  }
  const sizes = constraints.forcedSizes(units);
  let gap = -dotMagnitudes(sum, sizes, n);
  for (let i = 0; i < constraints.count; i++) {
    if (y[i] == 0) continue;
    const limit = constraints.target(i, 0, y[i]);
    const rounding = i < constraints.rows ? (PROGRAM_REFINED / 2) * constraints.termsOf(i, sizes) : 0;
    gap += y[i] * limit - abs(y[i]) * (rounding + DISAGREEMENT * EPSILON * abs(limit));
  }
  let error: f64 = gap > 0 ? 0 : 1;
  const most = Vector.copyOf(terms, n);
  units.spread(most, n, -1);
  for (let j = 0; j < n; j++) if (sum[j] != 0) error = max(error, abs(sum[j]) / (terms[j] + spill * most[j]));
  rewind(scratch);
  return isNaN(error) ? 1 : error;
}
