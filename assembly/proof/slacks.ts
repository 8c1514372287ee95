// The linear complementarity problem z ≥ 0, w = Mz + q ≥ 0, zᵀw = 0, for a symmetric semidefinite M.
// It is a projection of which only G = M and c = −q are known, so there is little to reduce.

import { timesPowerOfTwo } from '../linalg/scaling';
import { Vector } from '../linalg/views';
import { ConeProblem } from '../problem/cone-problem';

/** Turns q into w = Mz + q, in the user's units. If `solved`, w is zero on the face and never negative. */
export function writeSlacks(q: Vector, p: ConeProblem, solved: bool): void {
  for (let j = 0; j < p.e.columns; j++) {
    const w = q[j] + timesPowerOfTwo(p.point[j], p.exponent + p.e.exponents[j]);
    q[j] = !solved ? w : p.face.inside[j] ? 0 : max(w, 0);
  }
}
