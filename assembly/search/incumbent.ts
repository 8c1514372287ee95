// Searches pass through points that are not feasible. When a run may be cut short, each is made feasible
// and the best is kept.

import { Solver } from '../face/solver';
import { timesPowerOfTwo } from '../linalg/scaling';
import { addScaled, dot, scale } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { mark, rewind } from '../memory';
import { Projection } from '../problem/projection';
import { fillGap } from '../problem/sum';

/** out ← α within its bounds and with its sum. An entry that is not finite goes to rest. `out` may be α. */
export function makeFeasible(out: Vector, p: Projection): void {
  for (let j = 0; j < p.e.columns; j++) out[j] = p.clamp(j, isFinite(p.alpha[j]) ? p.alpha[j] : 0);
  if (p.hasSum) fillGap(p, out, 0);
}

/** Tries α made feasible. In a cone it takes the best length along that ray. */
export function offer(solver: Solver): void {
  if (!solver.keepsIncumbent) return;
  const p = solver.p;
  const n = p.e.columns;
  const height = p.e.height;
  const scratch = mark();
  const alpha = Vector.allocate(n);
  const point = Vector.zeros(height);
  makeFeasible(alpha, p);
  p.addImage(point, 1, alpha);
  const other = p.e.isGram ? alpha : point;
  const along = dot(other, p.x, height);
  const square = dot(other, point, height);
  const stretch = !p.isConic ? 1 : along > 0 && square > 0 ? along / square : 0;
  let value = -stretch * along;
  if (!p.e.isGram) {
    addScaled(point, p.x, -stretch, point, height);
    value = dot(point, point, height) + (p.d ? 2 * dot(p.d!, alpha, n) : 0);
    if (p.level != 0) value += 2 * p.total * timesPowerOfTwo(p.level, -p.cone.sumExponent - p.exponent);
  }
  if (value < solver.incumbentValue) {
    scale(solver.incumbent, stretch, alpha, n);
    solver.incumbentValue = value;
  }
  rewind(scratch);
}
