// Keeping σᵀα at its total.

import { half } from '../linalg/blocks';
import { dot, dotMagnitudes } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { LONGEST_SPARSE_SUM, roundingBound } from '../tolerances';
import { ConeProblem } from './cone-problem';

/** What σᵀα lacks, or 0 if no sum is fixed. */
export function gapOf(p: ConeProblem, alpha: Vector): f64 {
  return p.hasSum ? p.total - addUp(p.e.shares!, alpha, p.e.columns) : 0;
}

/** By halves, down to short runs: the terms of a sum are often all alike, and then their roundings do not cancel. */
function addUp(shares: Vector, alpha: Vector, n: i32): f64 {
  if (n <= LONGEST_SPARSE_SUM) return dot(shares, alpha, n);
  return addUp(shares, alpha, half(n)) + addUp(shares.from(half(n)), alpha.from(half(n)), n - half(n));
}

/** The member of the face that changes the sum with the least move, or −1. With `needsRoom` it must be able to close the gap. */
export function pivotOf(p: ConeProblem, alpha: Vector, needsRoom: bool): i32 {
  const shares = p.e.shares!;
  const gap = needsRoom ? gapOf(p, alpha) : 0;
  let best = -1;
  for (let i = 0; i < p.face.size; i++) {
    const j = p.face.members[i];
    const moved = alpha[j] + gap / shares[j];
    if (needsRoom && !(min(moved, alpha[j]) > p.lower[j] && max(moved, alpha[j]) < p.upper[j])) continue;
    if (best < 0 || shares[j] * p.e.reciprocals[j] > shares[best] * p.e.reciprocals[best]) best = j;
  }
  return best;
}

/** Gives that member what the others leave of the sum. A solve finds it only to the rounding of x, which may be far larger. */
export function closeGap(p: ConeProblem, alpha: Vector, needsRoom: bool = false): void {
  const pivot = p.hasSum ? pivotOf(p, alpha, needsRoom) : -1;
  if (pivot < 0) return;
  // Where entries are judged one by one, none can bear the rounding of a long sum.
  const n = p.e.columns;
  if (p.e.isSparse && abs(gapOf(p, alpha)) <= roundingBound(n) * dotMagnitudes(p.e.shares!, alpha, n)) return;
  alpha[pivot] = 0;
  alpha[pivot] = gapOf(p, alpha) / p.e.shares![pivot];
}

/**
 * Closes any gap within the bounds, moving generator `first` and then those after it as far as each can go.
 * Returns the last that moved.
 */
export function fillGap(p: ConeProblem, alpha: Vector, first: i32): i32 {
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

/**
 * Even at a vertex one member must carry the sum, so that the face tells its multiplier. This makes it the generator
 * whose slope is nearest to zero, given slopes from which a right multiplier is taken already.
 */
export function ensureMember(p: ConeProblem): void {
  if (!p.hasSum || p.face.size > 0) return;
  const shares = p.e.shares!;
  let weakest = -1;
  for (let j = 0; j < p.e.columns; j++) {
    if (p.lower[j] == p.upper[j]) continue;
    if (weakest < 0 || abs(p.slope[j]) * shares[weakest] < abs(p.slope[weakest]) * shares[j]) weakest = j;
  }
  if (weakest >= 0) p.face.inside[weakest] = true;
  p.face.list();
}
