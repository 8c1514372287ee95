// Where x is far larger than anything that P or a row sees of it, its rounding drowns the objective and the limits. The
// program is then solved again about another origin, from which the optimum is not far.

import { Proof } from '../codes';
import { addScaled, dot, largest } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { EPSILON, MOST_CANCELLATION } from '../tolerances';
import { ProgramSolve } from './solve';
import { DUALITY_GAP, NEARLY_OPTIMAL } from './tolerances';

/**
 * Where P is singular, the interior method ends in the middle of an optimal face that may stretch far out. So the origin
 * becomes the nearest point within the bounds, or x drawn in, and the limits that lie far from there go. Null if that would change nothing.
 */
export function poseNearer(solve: ProgramSolve): ProgramSolve | null {
  const metric = solve.program.metric;
  const n = solve.constraints.dimension;
  if (metric.isFactored) return null;
  let nearer = solve;
  if (cancelsInObjective(solve) && solve.constraints.forced > 0) {
    const atRest = about(solve, Vector.zeros(n));
    const drawnIn = about(solve, shrunk(solve));
    nearer = sizeOf(atRest, solve) <= MOST_CANCELLATION * sizeOf(drawnIn, solve) ? atRest : drawnIn;
  }
  const moved = nearer != solve;
  const origin = moved ? nearer.origin! : Vector.zeros(n);
  const size = sizeOf(nearer, solve);
  if (size == 0) return offerOrigin(solve, origin);
  if (largest(solve.best, n) <= MOST_CANCELLATION * size) return null;
  const near = nearer.constraints.within(MOST_CANCELLATION * size);
  if (!moved && near.equals(solve.constraints)) return null;
  const related = solve.related(near, nearer.q);
  related.origin = origin;
  return related;
}

/** How far from its origin q and the limits that bind in `solve` give the optimum of a moved program cause to lie. */
function sizeOf(moved: ProgramSolve, solve: ProgramSolve): f64 {
  const metric = solve.program.metric;
  const n = solve.constraints.dimension;
  let size = moved.constraints.sizeOfBinding(solve.best.from(n));
  for (let j = 0; j < n; j++) if (metric.diagonal(j) > 0) size = max(size, abs(moved.q[j]) / metric.diagonal(j));
  return size;
}

/** A far x is nearly a direction that P does not see. This scales each unconnected part of it down to the large limits. */
function shrunk(solve: ProgramSolve): Vector {
  const constraints = solve.constraints;
  const blocks = solve.program.equilibrate().blocks;
  const x = Vector.copyOf(solve.best, constraints.dimension);
  const values = Vector.allocate(constraints.count);
  const factors = Vector.zeros(constraints.count);
  constraints.evaluate(values, x);
  for (let i = 0; i < constraints.count; i++) {
    const block = blocks[constraints.unknownOf(i)];
    if (MOST_CANCELLATION * abs(constraints.rest(i)) >= constraints.forced)
      factors[block] = max(factors[block], min(1, abs(constraints.rest(i) / values[i])));
  }
  for (let j = 0; j < constraints.dimension; j++) x[j] *= factors[blocks[j]];
  return x;
}

/** The program about x itself, or null if x is as exact as its rounding lets it be, or that rounding does no harm. */
export function poseAboutX(solve: ProgramSolve): ProgramSolve | null {
  const grade = solve.bestGrade;
  if (grade.error <= 2 * EPSILON || solve.constraints.fitRows > 0) return null;
  const isDrowned = grade.coarseness > DUALITY_GAP || (!solve.program.metric.isFactored && cancelsInObjective(solve));
  return isDrowned ? about(solve, Vector.copyOf(solve.best, solve.constraints.dimension)) : null;
}

/** Whether the terms of xᵀPx leave less than half the digits of the objective. */
function cancelsInObjective(solve: ProgramSolve): bool {
  solve.resume();
  const estimate = solve.estimate;
  const linear = dot(solve.q, estimate.x, solve.constraints.dimension);
  return DUALITY_GAP * estimate.quadraticTerms > abs(estimate.curvature) + abs(linear);
}

/** The same program in x less a point, which is first put within the bounds. Its limits and its q are found in twice the working precision. */
function about(solve: ProgramSolve, origin: Vector): ProgramSolve {
  const estimate = solve.estimate;
  const moved = solve.constraints.within(Infinity);
  estimate.x.copy(origin, moved.dimension);
  estimate.y.clear(moved.count);
  estimate.update();
  origin.copy(estimate.x, moved.dimension);
  for (let i = 0; i < moved.count; i++) {
    if (i < moved.rows) estimate.findRow(i);
    moved.least[i] = -estimate.excess(i, moved.least[i]);
    moved.most[i] = -estimate.excess(i, moved.most[i]);
  }
  moved.findForced();
  const related = solve.related(moved, estimate.imbalance.values);
  for (let j = 0; j < moved.dimension; j++) related.q[j] += estimate.y[moved.rows + j]; // what a bound has taken up
  related.origin = origin;
  return related;
}

/** Where nothing draws x away from the origin, the multipliers prove that too. */
function offerOrigin(solve: ProgramSolve, origin: Vector): ProgramSolve | null {
  solve.resume();
  solve.estimate.x.copy(origin, solve.constraints.dimension);
  solve.offerFinal();
  return null;
}

/** Offers the optimum of such a program, or its certificate. */
export function takeMoved(solve: ProgramSolve, moved: ProgramSolve): void {
  const estimate = solve.estimate;
  const n = solve.constraints.dimension;
  estimate.x.copy(moved.best, n + solve.constraints.count);
  addScaled(estimate.x, estimate.x, 1, moved.origin!, n);
  const isNoFurther = largest(estimate.x, n) <= 2 * largest(solve.best, n);
  if (moved.proof == Proof.Infeasible) solve.offerCertificate(estimate.y, estimate.x);
  else if (moved.hasOptimum && isNoFurther && solve.offerFinal() && moved.isClearlyFeasible)
    solve.isClearlyFeasible = true;
}

/** An x that has stayed far out for no cause, where its rounding drowns both a row and the objective, is no answer. */
export function refuseIfDrowned(solve: ProgramSolve): void {
  const grade = solve.bestGrade;
  if (grade.coarseness <= NEARLY_OPTIMAL || solve.program.metric.isFactored || !cancelsInObjective(solve)) return;
  if (solve.estimate.extent > MOST_CANCELLATION * sizeOf(solve, solve)) grade.error = 1;
}
