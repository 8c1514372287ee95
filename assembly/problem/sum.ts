// Keeping σᵀα at its total.

import { dot } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { Projection } from './projection';

/** What σᵀα lacks, or 0 if no sum is fixed. */
export function gapOf(p: Projection, alpha: Vector): f64 {
  return p.hasSum ? p.total - dot(p.e.shares!, alpha, p.e.columns) : 0;
}

/** Closes a gap left by rounding, with the member of the face that has to move least and has the room. */
export function closeGap(p: Projection, alpha: Vector): void {
  if (!p.hasSum) return;
  const shares = p.e.shares!;
  const gap = gapOf(p, alpha);
  let best = -1;
  for (let i = 0; i < p.face.size; i++) {
    const j = p.face.members[i];
    const moved = alpha[j] + gap / shares[j];
    const hasRoom = p.face.size == 1 || (moved == p.clamp(j, moved) && alpha[j] > p.lower[j] && alpha[j] < p.upper[j]);
    if (hasRoom && (best < 0 || shares[j] > shares[best])) best = j;
  }
  if (best >= 0) alpha[best] += gap / shares[best];
}

/**
 * Closes any gap within the bounds, moving generator `first` and then those after it as far as each can go.
 * Returns the last that moved.
 */
export function fillGap(p: Projection, alpha: Vector, first: i32): i32 {
  const n = p.e.columns;
  const shares = p.e.shares!;
  let gap = gapOf(p, alpha);
  let last = first;
  for (let k = 0; k < n && gap != 0; k++) {
    const j = (first + k) % n;
    const wanted = alpha[j] + gap / shares[j];
    const reached = p.clamp(j, wanted);
    if (reached != alpha[j]) last = j;
    gap = reached == wanted ? 0 : gap - shares[j] * (reached - alpha[j]);
    alpha[j] = reached;
  }
  return last;
}
