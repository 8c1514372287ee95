// One step of iterative refinement on the face of a quadratic program's optimum. Its residuals are known in twice the
// working precision, so where the face is well conditioned, x becomes the exact solution, rounded. The correction is a
// program with the same matrices, and takes the same way as the first.

import { largest } from '../linalg/vector';
import { EPSILON } from '../tolerances';
import { imbalanceOfFit } from './fit';
import { isShort, shortened } from './short';
import { ProgramSolve } from './solve';
import { CORRECTION_NOISE, ROUNDING } from './tolerances';

/** Whether the last digit would show: because all of q, the limits and P's diagonal are short, or an entry of x nearly is. */
export function needsLastDigit(solve: ProgramSolve): bool {
  const constraints = solve.constraints;
  const n = constraints.dimension;
  const x = solve.best;
  if (solve.bestGrade.error == 0 && constraints.fitRows == 0) return false;
  const noise = 4 * EPSILON * largest(x, n);
  for (let j = 0; j < n - constraints.fitRows; j++) {
    const miss = abs(x[j]) <= noise ? 0 : abs(x[j] - shortened(x[j]));
    if (x[j] != 0 && (miss > 0 ? miss <= 8 * ROUNDING * abs(x[j]) : abs(x[j]) <= noise)) return true;
  }
  for (let j = 0; j < n; j++) if (!isShort(solve.q[j]) || !isShort(solve.program.metric.diagonal(j))) return false;
  for (let i = 0; i < constraints.count; i++) if (!isShort(constraints.rest(i))) return false;
  return true;
}

/** The origin moves to x. The limits that have a multiplier and the bounds that x lies on become equations, and all others go. */
export function poseLastDigit(solve: ProgramSolve): ProgramSolve {
  solve.resume();
  const estimate = solve.estimate;
  const face = solve.constraints.within(Infinity);
  face.hold(estimate.y);
  for (let i = 0; i < face.count; i++) {
    const isOnBound =
      i >= face.rows && (estimate.excess(i, face.least[i]) == 0 || estimate.excess(i, face.most[i]) == 0);
    const isHeld = isOnBound || (face.least[i] == face.most[i] && face.lengthOf(i) > 0);
    const miss = isOnBound || (i < face.rows && i >= face.rows - face.fitRows) ? 0 : -estimate.excess(i, face.least[i]);
    face.least[i] = isHeld ? miss : -Infinity;
    face.most[i] = isHeld ? miss : Infinity;
  }
  face.findForced();
  const correction = solve.related(face, solve.program.fitted ? imbalanceOfFit(solve) : estimate.imbalance.values);
  correction.best.clear(face.dimension + face.count);
  return correction;
}

/** Adds the best point of that correction to the estimate, and offers the sum. */
export function takeLastDigit(solve: ProgramSolve, correction: ProgramSolve): void {
  const estimate = solve.estimate;
  const constraints = solve.constraints;
  const n = constraints.dimension;
  const dx = correction.best;
  const dy = dx.from(n);
  const ofX = max(largest(dx, n), EPSILON * estimate.extent);
  const ofY = largest(dy, constraints.rows);
  // The residuals and the multipliers of a fit are proved on its reduced rows, and stay as they are.
  for (let j = 0; j < n - constraints.fitRows; j++) {
    const x = corrected(estimate.x[j], dx[j], ofX);
    // What is below the rounding of the correction, and of its own condition, the correction cannot have seen.
    const isUnseen =
      abs(x) <= ROUNDING * ofX && estimate.metric.diagonal(j) * abs(x) <= EPSILON * estimate.imbalance.terms[j];
    estimate.x[j] = isUnseen ? 0 : x;
  }
  for (let i = 0; constraints.fitRows == 0 && i < constraints.rows; i++) {
    const y = corrected(estimate.y[i], dy[i], ofY);
    estimate.y[i] =
      constraints.least[i] == constraints.most[i] || (y / estimate.y[i] > 0 && estimate.y[i] != 0) ? y : 0;
  }
  // A correction that leads further out has gone along a direction that costs nothing.
  if (!(largest(estimate.x, n) <= (1 + CORRECTION_NOISE) * estimate.extent) || solve.offerFinal()) return;
  // On dependent limits the multipliers may have changed far more than they had to, and the first ones serve better.
  estimate.y.copy(solve.best.from(n), constraints.count);
  solve.offerFinal();
}

/** The sum, or zero if that is only the rounding of the correction. */
function corrected(value: f64, change: f64, largestChange: f64): f64 {
  const sum = value + change;
  return abs(sum) <= CORRECTION_NOISE * largestChange && CORRECTION_NOISE * abs(sum) <= abs(change) ? 0 : sum;
}
