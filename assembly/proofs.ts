// An entry point that lets the tests hand any answer to the proofs, as a faulty stage might. It is not shipped.
// test/support/proofs.ts compiles it, and exports for it the private functions that it imports.

import { Route } from './codes';
import { Solver } from './face/solver';
import { isRay, normalize } from './kkt/ray';
import { KktSystem } from './kkt/system';
import { RAY_ROUNDING, SPILL } from './kkt/tolerances';
import { timesPowerOfTwo } from './linalg/scaling';
import { Vector } from './linalg/views';
import { evaluate } from './problem/error';
import { Attempt } from './programs/attempt';
import { RAY_DESCENT } from './programs/tolerances';
import { isClear } from './proof/optimality';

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

/** Takes x, and right after it y, in the user's units. */
export function proposeEstimate(attempt: Attempt, given: Vector): void {
  const estimate = attempt.estimate;
  estimate.x.copy(given, attempt.constraints.dimension + attempt.constraints.count);
  scaleMultipliers(attempt, estimate.y);
  attempt.offer(true);
}

export function proposeCertificate(attempt: Attempt, y: Vector): void {
  scaleMultipliers(attempt, y);
  attempt.offerCertificate(y);
}

function scaleMultipliers(attempt: Attempt, y: Vector): void {
  const normals = attempt.constraints.normals;
  for (let i = 0; i < normals.columns; i++) y[i] = timesPowerOfTwo(y[i], normals.exponents[i]);
}

/** Whether a direction, in the user's units, passes as a ray of the program. */
export function proposeRay(attempt: Attempt, direction: Vector): bool {
  const constraints = attempt.constraints;
  const analysis = attempt.program.analyse(Infinity)!;
  const exponents = attempt.program.units(true).exponents;
  const ray = KktSystem.allocate(analysis, attempt.tally, RAY_ROUNDING, SPILL);
  const c = Vector.zeros(ray.size);
  for (let k = 0; k < ray.size; k++) {
    const unknown = analysis.order[k];
    const i = unknown + (ray.isRow(k) ? -constraints.dimension : constraints.rows);
    ray.least[k] = isFinite(constraints.least[i]) ? 0 : -Infinity;
    ray.most[k] = isFinite(constraints.most[i]) ? 0 : Infinity;
    if (ray.isRow(k)) continue;
    ray.z[k] = timesPowerOfTwo(direction[unknown], -exponents[unknown]);
    c[k] = timesPowerOfTwo(attempt.q[unknown], exponents[unknown]);
  }
  normalize(ray);
  return isRay(ray, c, RAY_DESCENT);
}
