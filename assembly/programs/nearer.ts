// Where P is singular, the optimal face may stretch to limits that lie far out, and the interior method ends in its middle.
// The objective then drowns in the rounding of x. So the program is solved again without those limits.

import { largest } from '../linalg/vector';
import { MOST_CANCELLATION } from '../tolerances';
import { ProgramSolve } from './solve';

/** That program, or null if x lies no further out than the limits that bind and q give it cause to. */
export function poseNearer(solve: ProgramSolve): ProgramSolve | null {
  const constraints = solve.constraints;
  const metric = solve.program.metric;
  const n = constraints.dimension;
  if (metric.isFactored) return null;
  let size = constraints.sizeOfBinding(solve.best.from(n));
  for (let j = 0; j < n; j++) if (metric.diagonal(j) > 0) size = max(size, abs(solve.q[j]) / metric.diagonal(j));
  if (size == 0) return offerOrigin(solve);
  if (largest(solve.best, n) <= MOST_CANCELLATION * size) return null;
  const near = constraints.within(MOST_CANCELLATION * size);
  return near.equals(constraints) ? null : solve.related(near, solve.q);
}

/** Where nothing draws x out at all, the multipliers prove the origin too. */
function offerOrigin(solve: ProgramSolve): ProgramSolve | null {
  solve.resume();
  solve.estimate.x.clear(solve.constraints.dimension);
  solve.offerFinal();
  return null;
}

/** Offers the best point of that program, if it is nearer. */
export function takeNearer(solve: ProgramSolve, nearer: ProgramSolve): void {
  const n = solve.constraints.dimension;
  if (!nearer.hasOptimum || largest(nearer.best, n) >= largest(solve.best, n)) return;
  solve.estimate.x.copy(nearer.best, n + solve.constraints.count);
  solve.offerFinal();
}
