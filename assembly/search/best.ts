// Searches pass through points that are not feasible. Each that might be the last is made feasible, and the best is kept.

import { Solver } from '../face/solver';
import { timesPowerOfTwo } from '../linalg/scaling';
import { addScaled, dot, dotMagnitudes, norm, scale } from '../linalg/vector';
import { Indices, Vector } from '../linalg/views';
import { mark, rewind } from '../memory';
import { projectOntoBoxAndSum } from '../problem/box-and-sum';
import { ConeProblem } from '../problem/cone-problem';
import { evaluate } from '../problem/error';
import { fillGap, gapOf } from '../problem/sum';
import { EPSILON } from '../tolerances';

/** out ← the nearest α, in the user's units, within its bounds and with its sum. An entry that is not finite goes to rest. `out` may be α. */
export function makeFeasible(out: Vector, p: ConeProblem): void {
  for (let j = 0; j < p.e.columns; j++) {
    const value = isFinite(p.alpha[j]) ? p.alpha[j] : 0;
    out[j] = p.hasSum ? value : p.clamp(j, value);
  }
  if (!p.hasSum) return;
  const scratch = mark();
  const rates = Vector.allocate(p.e.columns);
  for (let j = 0; j < p.e.columns; j++) rates[j] = 1 / p.e.shares![j];
  projectOntoBoxAndSum(out, p.e.shares!, rates, Indices.range(p.e.columns), p.e.columns, p.lower, p.upper, p.total);
  rewind(scratch);
  for (let pass = 0; pass < 2; pass++) fillGap(p, out, 0); // what rounding has left, which is much if α was huge
}

/** Offers the iterate of a solve that may be cut short. Other solves offer only what each stage ends with. */
export function offerIterate(solver: Solver): void {
  if (solver.p.tally.isWatched) offer(solver);
}

/** Makes α feasible, and keeps it if it is the best so far. A new best point may be all that the caller asked for. */
export function offer(solver: Solver): void {
  const p = solver.p;
  const outcome = solver.outcome;
  if (p.tally.hasEnough) return;
  const scratch = mark();
  const alpha = Vector.allocate(p.e.columns);
  makeFeasible(alpha, p);
  const value = improveAlongRay(p, alpha);
  const gap = p.hasSum ? abs(gapOf(p, alpha)) - p.e.rounding * dotMagnitudes(alpha, p.e.shares!, p.e.columns) : 0;
  if (!(gap > 0) && (!outcome.hasBest || value < outcome.bestValue)) {
    solver.best.copy(alpha, p.e.columns);
    outcome.hasBest = true;
    outcome.bestValue = isNaN(value) ? Infinity : value;
    if (p.tally.enough > 0) p.tally.hasEnough = evaluate(p.at(alpha)) <= p.tally.enough;
  }
  rewind(scratch);
}

/**
 * In a cone, gives α the best length along its ray. Returns twice the objective, up to a constant. Its rounding
 * counts against it, so that huge coefficients cannot win by luck.
 */
function improveAlongRay(p: ConeProblem, alpha: Vector): f64 {
  const e = p.e;
  const point = Vector.zeros(e.height);
  p.addImage(point, 1, alpha);
  const along = e.inner(alpha, point, p.x);
  const square = e.inner(alpha, point, point);
  const stretch = !p.isConic ? 1 : along > 0 && square > 0 ? along / square : 0;
  scale(alpha, stretch, alpha, e.columns);
  const size = dotMagnitudes(alpha, e.lengths, e.columns);
  if (!e.hasResidual) return EPSILON * size * size - stretch * along;
  addScaled(point, p.x, -stretch, point, e.height);
  const distance = norm(point, e.height) + EPSILON * size;
  const level = p.level == 0 ? 0 : p.total * timesPowerOfTwo(p.level, -p.cone.sumExponent - p.exponent);
  return distance * distance + 2 * (level + (p.d ? dot(p.d!, alpha, e.columns) : 0));
}
