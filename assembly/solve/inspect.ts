// What can be learnt of a cone or a point without projecting.

import { Start } from '../codes';
import { addColumns, dotColumns } from '../linalg/columns';
import { dot } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { mark, rewind } from '../memory';
import { Cone } from './cone';
import { proveByGram, takesLu } from './gram-route';
import { isFeasible } from './optimality';
import { Projection } from './projection';

/** Whether no two generators make an obtuse angle, beyond rounding. A line makes one with itself. */
export function isSubdual(cone: Cone): bool {
  const scratch = mark();
  const products = Vector.allocate(cone.columns);
  let subdual = true;
  for (let j = 0; subdual && j < cone.columns; j++) {
    dotColumns(products, cone.e, null, j, cone.e.column(j));
    subdual = !cone.free[j] || cone.lengths[j] == 0;
    for (let i = 0; i < j; i++) if (products[i] < -cone.rounding * cone.lengths[i] * cone.lengths[j]) subdual = false;
  }
  rewind(scratch);
  return subdual;
}

/**
 * ‖Σ eⱼ / ‖eⱼ‖‖² / |I| over the face: about 1 for unrelated generators, and |I| for parallel ones.
 * It is a lower bound on the largest eigenvalue of their Gram matrix, for half a pass over E.
 */
export function bunching(p: Projection): f64 {
  const cone = p.cone;
  const scratch = mark();
  const sum = Vector.zeros(cone.rows);
  addColumns(sum, 1, cone.e, p.face.members, p.face.size, cone.reciprocals);
  const squares = dot(sum, sum, cone.rows);
  rewind(scratch);
  return squares / max(p.face.size, 1);
}

/**
 * The shortcut for x in a square cone, by one LU solve. If true, the answer is proved and evaluated.
 * Either way the face is left as all the generators.
 */
export function liesInside(p: Projection): bool {
  const lu = p.cone.factorLu();
  p.startFrom(Start.All);
  if (!takesLu(p)) return false;
  lu.solve(p.alpha, p.x);
  return isFeasible(p) && proveByGram(p);
}
