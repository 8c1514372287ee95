// The span of a face: splitting a point along it, and finding the generators that lie in it.

import { Route, Start } from '../codes';
import { Solver } from '../face/solver';
import { addScaled, dot } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { mark, rewind } from '../memory';
import { ConeProblem } from '../problem/cone-problem';
import { startFrom } from '../search/start';
import { LEVEL_ROUNDINGS, MOST_LEVEL } from '../tolerances';

/** Splits x into its parts in the span of the flagged generators and across it, by QR. Returns whether they are independent. */
export function splitAlongFace(solver: Solver): bool {
  const p = solver.p;
  const scratch = mark();
  startFrom(solver, Start.Given);
  solver.open(Route.Orthogonal, 0);
  const independent = factorSpan(solver);
  solver.qr.solve(p.alpha, false);
  p.findSlopes();
  addScaled(p.point, p.x, -1, p.residual, p.e.height);
  rewind(scratch);
  return independent;
}

/**
 * Factors a basis of the face, and says whether that is all of it. A combination of the basis keeps a part
 * outside it that is the rounding of its terms, so the test must be relative to them.
 */
export function factorSpan(solver: Solver): bool {
  const p = solver.p;
  const factor = solver.factor;
  const weights = Vector.allocate(p.e.columns);
  factor.truncate(0);
  for (let i = 0; i < p.face.size && factor.size < factor.capacity; i++) {
    const outside = solver.qr.express(p.face.members[i]);
    factor.along.copy(factor.work, factor.size);
    factor.backward(weights, factor.along);
    const terms = sqrt(1 + dot(factor.along, factor.along, factor.size));
    if (outside > terms * p.e.rounding) solver.qr.append(p.face.members[i], outside);
  }
  return factor.size == p.face.size;
}

/** After a split, out ← 1 for the face and every generator with zero slope, or else 0. They span the face of the cone itself. */
export function flagLevelGenerators(out: Vector, p: ConeProblem): void {
  p.weigh(min(LEVEL_ROUNDINGS * p.e.rounding * p.size(), MOST_LEVEL * p.length));
  for (let j = 0; j < p.e.columns; j++) out[j] = <f64>(p.face.inside[j] || abs(p.slope[j]) <= p.terms[j]);
}
