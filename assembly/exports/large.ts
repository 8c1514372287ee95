// The stages for faces that no dense factor can hold.

import { Reason } from '../codes';
import { Factors } from '../face/factors';
import { Solver } from '../face/solver';
import { isFeasible, isPolar } from '../proof/optimality';
import { LargeFaces } from '../search/large-faces';

export { descendByGradients } from '../search/gradients';

/** The flops of one step of projected gradients that moves every coefficient. */
export function gradientWork(factors: Factors): f64 {
  return 2 * factors.cone.e.productWork(factors.cone.e.columns);
}

/** The flops of one sparse factorization. Infinity if no order is known and none is found in `mostWork` flops, or there is no room. */
export function factorWork(factors: Factors, mostWork: f64): f64 {
  const analysis = mostWork > 0 ? factors.analyse(mostWork) : factors.analysis;
  return analysis ? analysis.nodes.work : Infinity;
}

/** The factor must be known to fit. */
export function newLargeFaces(solver: Solver): LargeFaces {
  return LargeFaces.of(solver, solver.factors.analysis!);
}

export function swapLargeFaces(faces: LargeFaces, patience: i32): Reason {
  return faces.swap(patience);
}

export function guessLargeFace(faces: LargeFaces): Reason {
  return faces.guess(hasRightSigns);
}

function hasRightSigns(solver: Solver): bool {
  solver.p.findSlopes();
  return isPolar(solver.p, false) && isFeasible(solver.p);
}

export function findLargeRay(faces: LargeFaces): Reason {
  return faces.findRay();
}

/** The share of the digits of a proof that projected gradients have gained. */
export function gradientProgress(solver: Solver): f64 {
  return solver.outcome.progress;
}
