// Whether a point lies in a cone or in its polar. It may miss a half-space by `tolerance` times its own terms there, and by
// the rounding of the largest.

import { dotMagnitudes, norm } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { mark, rewind } from '../memory';
import { ConeProblem } from '../problem/cone-problem';

/** For x, given its finalized projection. The residual is the normal of the half-space that x misses most. */
export function isInCone(p: ConeProblem, tolerance: f64): bool {
  const distance = norm(p.residual, p.e.rows);
  const terms = distance > 0 ? dotMagnitudes(p.residual, p.x, p.e.rows) / distance : 0;
  return distance <= tolerance * terms + p.e.rounding * p.size();
}

/** The half-spaces of the polar are known: one for each generator, and two for a free one. */
export function isInPolar(p: ConeProblem, point: Vector, tolerance: f64): bool {
  const e = p.e;
  const scratch = mark();
  const products = Vector.allocate(e.columns);
  const rounding = e.rounding * e.measure(point);
  e.dot(products, null, e.columns, point);
  let isInside = true;
  for (let j = 0; isInside && j < e.columns; j++) {
    const excess = (p.lower[j] < 0 ? abs(products[j]) : products[j]) - rounding * e.widths[j];
    isInside = excess <= 0 || (tolerance > 0 && excess <= tolerance * e.dotMagnitudes(j, point));
  }
  rewind(scratch);
  return isInside;
}
