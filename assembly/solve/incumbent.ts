// Swaps pass through points outside the cone. When a run may be cut short, each is moved into the
// cone and the nearest is kept.

import { addColumns } from '../linalg/columns';
import { addScaled, dot, norm, scale } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { mark, rewind } from '../memory';
import { evaluate } from './optimality';
import { Projection } from './projection';

/** Tries α without its negative entries, at the best length along that ray. */
export function offer(p: Projection): void {
  if (!p.keepsIncumbent) return;
  const cone = p.cone;
  const scratch = mark();
  const clipped = Vector.allocate(cone.columns);
  const point = Vector.zeros(cone.rows);
  for (let j = 0; j < cone.columns; j++) clipped[j] = cone.free[j] ? p.alpha[j] : max(p.alpha[j], 0);
  addColumns(point, 1, cone.e, p.face.members, p.face.size, clipped);
  const stretch = dot(point, p.x, cone.rows) / dot(point, point, cone.rows);
  addScaled(point, p.x, -stretch, point, cone.rows);
  const distance = norm(point, cone.rows);
  if (stretch > 0 && distance < p.incumbentDistance) {
    scale(p.incumbent, stretch, clipped, cone.columns);
    p.incumbentDistance = distance;
  }
  rewind(scratch);
}

/** Ends a projection with the incumbent, or with α as it stands if none is kept. */
export function settle(p: Projection): void {
  if (p.keepsIncumbent) p.alpha.copy(p.incumbent, p.cone.columns);
  evaluate(p);
}
