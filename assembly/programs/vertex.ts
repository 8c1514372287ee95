// What the simplex method does for a program.

import { Proof, Reason } from '../codes';
import { FAR_LIMIT } from '../kkt/tolerances';
import { largest } from '../linalg/vector';
import { mark, rewind } from '../memory';
import { Ending } from '../simplex/simplex';
import { Constraints } from './constraints';
import { Estimate } from './estimate';
import { Pivoting } from './pivoting';
import { ProgramSolve } from './solve';
import { ROUNDING } from './tolerances';

/** Moves the optimum of a linear program to a vertex. A face that is optimal only to rounding may have none, and is then left by pivots. */
export function endAtVertex(solve: ProgramSolve): void {
  if (moveToVertex(solve)) return;
  solveByPivots(solve);
  if (solve.proof == Proof.Optimal) moveToVertex(solve);
}

/**
 * Moves the optimum to a vertex of its own face, and returns whether that is proved. The limits that have a multiplier
 * are held as equations, so the same multipliers prove every point that is left.
 */
function moveToVertex(solve: ProgramSolve): bool {
  const scratch = mark();
  solve.resume();
  const y = solve.estimate.y;
  dropFarNoise(solve.estimate);
  const face = solve.constraints.within(FAR_LIMIT * max(1, solve.constraints.sizeOfBinding(y)));
  face.hold(y);
  const pivoting = Pivoting.of(solve, face, true);
  let isProved = false;
  const ending = pivoting && pivoting.simplex.push() ? pivoting.run(null) : Ending.Failed;
  if (ending == Ending.Solved) {
    isProved = solve.offerFinal();
  }
  if (isProved && !pivoting!.hasGivenWay) solve.isClearlyFeasible = true;
  rewind(scratch);
  return isProved;
}

/** A multiplier that is only rounding must not hold x on a limit that stands for none. */
function dropFarNoise(estimate: Estimate): void {
  const constraints = estimate.constraints;
  const y = estimate.y;
  const ofRows = largest(y, constraints.rows);
  for (let i = 0; i < constraints.count; i++) {
    const terms = i < constraints.rows ? ofRows : estimate.termsOfColumn(i - constraints.rows);
    const isFar = abs(constraints.target(i, 0, y[i])) > FAR_LIMIT * max(1, constraints.forced);
    if (isFar && abs(y[i]) <= ROUNDING * terms) y[i] = 0;
  }
}

/** Solves a linear program by the simplex method, from the best point. */
export function solveByPivots(solve: ProgramSolve): Reason {
  const scratch = mark();
  solve.resume();
  const pivoting = Pivoting.of(solve, solve.constraints, false);
  const ending = pivoting && pivoting.simplex.push() ? pivoting.run(pivoting.costs) : Ending.Failed;
  if (ending == Ending.Solved || ending == Ending.Ray) {
    if (!pivoting!.hasGivenWay) solve.isClearlyFeasible = true;
    if (ending == Ending.Solved) pivoting!.writeMultipliers(solve.estimate.y);
    solve.offerFinal();
    if (ending == Ending.Ray) pivoting!.offerRay();
  }
  rewind(scratch);
  return solve.proof == Proof.None ? Reason.Stalled : Reason.Settled;
}

/**
 * Asks whether a set is empty that seems to have a point, but one so large that its rounding could hide a clash. A clash shows
 * best near the origin, so the limits that lie far out are left aside at first.
 */
export function confirmFeasible(solve: ProgramSolve): void {
  if (!solve.needsPoint || solve.isClearlyFeasible) return;
  const scratch = mark();
  const all = solve.constraints;
  const near = all.within(all.nearby);
  if (findPoint(solve, near)) {
    solve.offer();
    if (near.equals(all) || solve.grade.infeasibility <= ROUNDING || findPoint(solve, all))
      solve.isClearlyFeasible = true;
  }
  rewind(scratch);
}

/** The same question, where the search has found neither a point nor a certificate. */
export function seekCertificate(solve: ProgramSolve): Reason {
  if (findPoint(solve, solve.constraints)) solve.offer();
  return solve.proof == Proof.None ? Reason.Stalled : Reason.Settled;
}

/** Pivots from the best point to one that meets these constraints, and returns whether it has found one. */
function findPoint(solve: ProgramSolve, constraints: Constraints): bool {
  const scratch = mark();
  solve.resume();
  solve.estimate.y.clear(constraints.count);
  const isNear = solve.estimate.extent <= constraints.nearby;
  const pivoting = Pivoting.of(solve, constraints, false);
  const ending = pivoting && (isNear || pivoting.simplex.push()) ? pivoting.run(null) : Ending.Failed;
  rewind(scratch);
  return ending == Ending.Solved;
}
