// An entry point that lets the tests hand any answer to the proofs, as a faulty stage might. It is not shipped.
// test/support/proofs.ts compiles it, and exports for it the private functions that it imports.

import { Proof, Route } from './codes';
import { Solver } from './face/solver';
import { timesPowerOfTwo } from './linalg/scaling';
import { Indices, Vector } from './linalg/views';
import { evaluate } from './problem/error';
import { ProgramSolve } from './programs/solve';
import { isClear } from './proof/optimality';
import { areBestPools } from './shape/isotonic';
import { Nodes } from './shape/nodes';

export * from './index';

/** Leaves the solver as a stage on this route would, with the face that the caller flagged and α in the user's units. */
export function proposeCoefficients(solver: Solver, route: Route, alpha: Vector): void {
  const p = solver.p;
  p.face.list();
  solver.open(route, 0);
  if (solver.isDirect) solver.solveDirectly(p.alpha, true);
  for (let j = 0; j < p.e.columns; j++) p.alpha[j] = timesPowerOfTwo(alpha[j], p.e.exponents[j] - p.exponent);
  p.combine();
  solver.size = p.size();
}

export function hasClearProposal(solver: Solver): bool {
  return isClear(solver, Vector.allocate(solver.p.e.columns));
}

export function proposalError(solver: Solver): f64 {
  return evaluate(solver.p);
}

/** Takes the first node of each pool, and then the number of nodes. */
export function acceptsPools(firsts: Vector, means: Vector, pools: i32, y: Vector, w: Vector): bool {
  const starts = Indices.allocate(pools + 1);
  for (let k = 0; k <= pools; k++) starts[k] = <i32>firsts[k];
  return areBestPools(starts, means, pools, Nodes.of(y, y, w, starts[pools]));
}

/** Takes x, and right after it y, in the user's units. */
export function proposeEstimate(solve: ProgramSolve, given: Vector): void {
  const estimate = solve.estimate;
  estimate.x.copy(given, solve.constraints.dimension + solve.constraints.count);
  scaleMultipliers(solve, estimate.y);
  solve.offer();
}

/** Takes y, and right after it the x near the set. */
export function proposeCertificate(solve: ProgramSolve, y: Vector, isStrict: bool): void {
  solve.isStrict = isStrict;
  scaleMultipliers(solve, y);
  solve.offerCertificate(y, y.from(solve.constraints.count));
}

function scaleMultipliers(solve: ProgramSolve, y: Vector): void {
  const normals = solve.constraints.normals;
  for (let i = 0; i < normals.columns; i++) y[i] = timesPowerOfTwo(y[i], normals.exponents[i]);
}

export function proposeRay(solve: ProgramSolve, direction: Vector): void {
  solve.offerRay(direction);
}

/** What the proofs have accepted, before the set is confirmed to have a point. */
export function proposedProof(solve: ProgramSolve): Proof {
  return solve.proof;
}

/** Makes the last rows those of a fit, whose columns have these lengths. */
export function markFit(solve: ProgramSolve, rows: i32, lengths: Vector | null): void {
  solve.constraints.fitRows = rows;
  solve.program.metric.lengths = lengths;
}
