// Two judgements of an answer: the `error` that is reported, and the stricter proof that a stage
// needs before it may say Done.

import { MOST_CANCELLATION, NEGLIGIBLE_DISTANCE } from '../tolerances';
import { Projection } from './projection';

/**
 * Makes α feasible and final: negative entries become zero, and the face becomes the generators that
 * are left. Then computes the point, residual, slopes and error from E, x and that α alone.
 */
export function evaluate(p: Projection): void {
  const cone = p.cone;
  for (let j = 0; j < cone.columns; j++) {
    const inside = cone.free[j] || p.alpha[j] > 0;
    p.face.inside[j] = inside;
    p.alpha[j] = select(p.alpha[j] + 0.0, 0.0, inside);
  }
  p.face.list();
  p.combine();
  p.findSlopes();
  grade(p);
}

/** The last step of `evaluate`: the error, from the slopes of a freshly formed residual. */
export function grade(p: Projection): void {
  const violation = max(steepestOnFace(p), steepestOffFace(p));
  p.error = violation == 0 ? 0 : violation / p.scale();
}

/** max |eⱼᵀr| / ‖eⱼ‖ on the face. */
export function steepestOnFace(p: Projection): f64 {
  const members = p.face.members;
  let most: f64 = 0;
  for (let i = 0; i < p.face.size; i++) most = max(most, abs(p.slope[members[i]]) * p.cone.reciprocals[members[i]]);
  return most;
}

/** max eⱼᵀr / ‖eⱼ‖ over the non-zero generators off the face, or −∞. */
export function steepestOffFace(p: Projection): f64 {
  const others = p.face.others;
  let most = -Infinity;
  for (let i = 0; i < p.face.outside; i++) {
    const reciprocal = p.cone.reciprocals[others[i]];
    if (reciprocal > 0) most = max(most, p.slope[others[i]] * reciprocal);
  }
  return most;
}

/** Whether the residual is only the rounding of Eα, so that x lies in the span of the face. */
export function reachesX(p: Projection): bool {
  return p.distance <= NEGLIGIBLE_DISTANCE * p.scale();
}

/** Whether the terms of Eα cancel so far that their rounding blurs the point. Other coefficients might not. */
export function isBlurred(p: Projection): bool {
  return !(p.scale() <= MOST_CANCELLATION * p.length);
}

/**
 * Whether the slopes vanish on the face and are not positive off it, to rounding *relative to ‖r‖*.
 *
 * A small error, which is relative to s ≥ ‖r‖, can hide a large gain along nearly dependent
 * generators. This cannot: for any α* ≥ 0, ‖x − Eα*‖ ≥ rᵀ(x − Eα*) / ‖r‖, which is then ‖r‖ less
 * the rounding of Eα and Eα*. A residual formed afresh is too rough to pass. One that has been
 * corrected in place is not, and it is the exact residual of a point within rounding of x.
 */
export function residualIsPolar(p: Projection): bool {
  return max(steepestOnFace(p), steepestOffFace(p)) <= p.cone.rounding * p.distance;
}

/** Whether no coefficient is negative beyond rounding. */
export function isFeasible(p: Projection): bool {
  const bound = -p.cone.rounding * p.scale();
  for (let i = 0; i < p.face.size; i++) {
    const j = p.face.members[i];
    if (!(p.alpha[j] * p.cone.lengths[j] >= bound) && !p.cone.free[j]) return false;
  }
  return true;
}
