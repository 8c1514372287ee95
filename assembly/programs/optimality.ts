// The proof of an optimum. It trusts no stage: x and y are judged against P, q and the constraints as given.
//
// They are optimal if x is feasible, each yᵢ is 0 or on a limit that binds, and Px + q = Σ yᵢaᵢ. Every row and every entry of
// that equation must hold to the rounding of its own terms. Then x and y are exact for data that differ from the user's,
// entry by entry, by rounding.
//
// That is too little where x or y has grown so large that its rounding hides the rest of the problem. So the duality gap
// must be small too, and an x that no limit has drawn out must not owe its objective to rounding.

import { timesPowerOfTwo } from '../linalg/scaling';
import { dot, dotMagnitudes, largest } from '../linalg/vector';
import { clearRecord } from '../memory';
import { EPSILON, MOST_CANCELLATION } from '../tolerances';
import { Estimate } from './estimate';
import {
  DUALITY_GAP,
  MOST_ADDED_TERMS,
  ROUNDING,
  RUNAWAY_SHARE,
  SHARE_OF_LARGEST,
  RAY_DESCENT,
  TELLING_VIOLATION,
} from './tolerances';

/** What the conditions of optimality say of an estimate. */
@unmanaged
export class Grade {
  /** The largest miss of a condition as a share of its terms. Up to ROUNDING, the estimate is optimal. */
  error: f64;
  /** The same for the limits alone. Up to ROUNDING, x is feasible. */
  infeasibility: f64;
  /** The duality gap, as a share of the terms of the objective. */
  gap: f64;
  /** The largest violation. */
  distanceToSet: f64;
  /** That and the error, each beside the largest terms of its kind. They tell which of two unproved points is better. */
  normwiseInfeasibility: f64;
  normwiseError: f64;
  /** Whether a residual is rounding only because x or y is so large, and may be a sign that there is no optimum at all. */
  mayBeEmpty: bool;
  mayBeUnbounded: bool;
  /** The largest miss of a row as a share of its limit alone. */
  coarseness: f64;
  /** Whether the objective may fall further along a valley, whose slope is lost in the rounding of Px. */
  mayFall: bool;

  /** Whether an optimum with this grade leaves no other to look for. */
  get isBeyondDoubt(): bool {
    return this.gap <= DUALITY_GAP && !this.mayFall;
  }

  /** The residuals of the estimate must be up to date. */
  assess(estimate: Estimate): void {
    clearRecord(this);
    const constraints = estimate.constraints;
    const n = constraints.dimension;
    const linearTerms = dotMagnitudes(estimate.q, estimate.x, n);
    const slope = dot(estimate.imbalance.values, estimate.x, n) + dot(estimate.imbalance.remainders, estimate.x, n);
    // Multipliers can be so large that even twice the precision loses the gradient.
    const cancelsFar = largest(estimate.imbalance.terms, n) > MOST_CANCELLATION * estimate.largestGradient;
    const unseen = cancelsFar ? EPSILON * EPSILON * dotMagnitudes(estimate.imbalance.terms, estimate.x, n) : 0;
    let gap = abs(slope) + unseen + this.assessRows(estimate);
    this.assessColumns(estimate);

    let objectiveTerms = estimate.quadraticTerms + linearTerms + addedTerms(estimate);

    // The objective of a fit is r times Ax − b, so b is among its terms, and so is the rounding of as large an x as the limits
    // force. An x that has run away fits only its own rounding, but with a square R there is no way to run.
    for (let i = constraints.rows - constraints.fitRows; i < constraints.rows; i++) {
      const unit = timesPowerOfTwo(1, constraints.normals.exponents[i]);
      const b = abs(constraints.least[i]);
      const miss = estimate.metric.isFactored ? 0 : unit * estimate.miss(i);
      const rounding = unit * (DUALITY_GAP * b + ROUNDING * min(estimate.rows.terms[i], constraints.forced));
      gap += miss * miss;
      objectiveTerms += abs(estimate.y[i]) * b + (rounding * rounding) / DUALITY_GAP;
    }

    // Where the objective's terms leave the range of doubles, the gap cannot be formed.
    if (gap > f64.MIN_NORMAL_VALUE && objectiveTerms < Infinity) this.gap = min(1, gap / objectiveTerms);
    this.normwiseError = max(this.normwiseError, this.gap);
    // With a definite P, x cannot run away, and nearly parallel rows do need multipliers whose rounding leaves a gap.
    if (!estimate.metric.isFactored) {
      this.error = max(this.error, this.gap * (ROUNDING / DUALITY_GAP));
      if (hasRunAway(estimate, linearTerms)) this.error = this.normwiseError = 1;
      this.mayFall = linearTerms > 0 && abs(slope) > DUALITY_GAP * (linearTerms + addedTerms(estimate));
    }
    if (!isFinite(this.error + estimate.value + largest(estimate.x, n + estimate.constraints.count))) {
      this.error = this.infeasibility = this.normwiseError = this.normwiseInfeasibility = 1;
      this.distanceToSet = Infinity;
    }
  }

  /** Returns the share of the rows in the duality gap. */
  private assessRows(estimate: Estimate): f64 {
    const constraints = estimate.constraints;
    let gap: f64 = 0;
    let largestMiss: f64 = 0;
    for (let i = 0; i < constraints.rows; i++) {
      if (
        constraints.specks &&
        constraints.lostAt(i, estimate.extent) > ROUNDING * max(estimate.termsOfRow(i), abs(estimate.excess(i, 0)))
      )
        this.error = 1;
      const miss = estimate.miss(i);
      const violation = miss == 0 ? 0 : estimate.violation(i);
      this.mayBeEmpty = this.mayBeEmpty || mayHideClash(estimate, i, violation);
      if (miss == 0) continue;
      const terms = max(estimate.termsOfRow(i), miss);
      gap += abs(estimate.y[i]) * miss;
      largestMiss = max(largestMiss, miss);
      this.error = max(this.error, miss / terms);
      this.infeasibility = max(this.infeasibility, violation / terms);
      this.distanceToSet = max(this.distanceToSet, violation);
      const limit = abs(constraints.target(i, estimate.rows.total(i), estimate.y[i]));
      if (limit > 0 && miss > ROUNDING * constraints.addedTerms(i, Infinity))
        this.coarseness = max(this.coarseness, miss / limit);
    }
    const size = max(max(estimate.extent, constraints.forced), f64.MIN_NORMAL_VALUE);
    this.normwiseInfeasibility = this.distanceToSet / size;
    this.normwiseError = largestMiss / size;
    return gap;
  }

  private assessColumns(estimate: Estimate): void {
    const constraints = estimate.constraints;
    const n = constraints.dimension;
    const imbalance = estimate.imbalance.values;
    for (let j = 0; j < n; j++)
      if (imbalance[j] != 0) this.error = max(this.error, abs(imbalance[j]) / estimate.termsOfColumn(j));
    const terms = max(largest(estimate.imbalance.terms, n), f64.MIN_NORMAL_VALUE);
    this.normwiseError = max(this.normwiseError, largest(imbalance, n) / terms);
    if (estimate.metric.isFactored) return;

    // Along a ray, q falls by no more than the imbalance does. An entry of q that is zero counts as the least of the others.
    let least = Infinity;
    for (let j = 0; j < n; j++) if (estimate.q[j] != 0) least = min(least, abs(estimate.q[j]));
    for (let j = 0; j < n; j++) {
      const isOpen = !isFinite(constraints.target(constraints.rows + j, 0, imbalance[j]));
      if (isOpen && abs(imbalance[j]) > RAY_DESCENT * max(abs(estimate.q[j]), least)) this.mayBeUnbounded = true;
    }
  }
}

/** Whether a violation of row i is rounding only because x is so large. Where the origin is feasible, nothing clashes. */
function mayHideClash(estimate: Estimate, i: i32, violation: f64): bool {
  const constraints = estimate.constraints;
  const unseen = 4 * EPSILON * EPSILON * estimate.rows.terms[i]; // even by twice the precision
  if (constraints.forced == 0 || violation + unseen == 0) return false;
  violation += unseen;
  const limit = abs(constraints.target(i, estimate.rows.total(i), 0));
  const size = limit > 0 ? min(limit, constraints.forced) : constraints.forced;
  const nothing = min(TELLING_VIOLATION * size, ROUNDING * constraints.addedTerms(i, Infinity));
  return violation > nothing && violation > constraints.rounding(i, limit, estimate.x);
}

/** An objective whose terms vanish may still miss by what it makes of an x that is zero but for rounding. */
function addedTerms(estimate: Estimate): f64 {
  const rounding = ROUNDING * min(SHARE_OF_LARGEST * estimate.extent, MOST_ADDED_TERMS);
  return (largest(estimate.q, estimate.constraints.dimension) * rounding) / DUALITY_GAP;
}

/**
 * Along a direction that P does not see, x can go so far that q is lost in the rounding of Px, and every condition holds
 * for nothing. The objective then still slopes along x. That is excused where the limits force x out, or where x has met a
 * limit that lies as far out and the objective does not fall on the way back.
 */
function hasRunAway(estimate: Estimate, linearTerms: f64): bool {
  const constraints = estimate.constraints;
  const n = constraints.dimension;
  if (largest(estimate.q, n) == 0 || estimate.extent <= MOST_CANCELLATION * constraints.forced) return false;
  let reach: f64 = 0;
  let push: f64 = 0;
  let support: f64 = 0;
  for (let i = 0; i < constraints.count; i++) {
    const rounding = i < constraints.rows ? ROUNDING * estimate.rows.terms[i] : 0;
    if (abs(estimate.excess(i, constraints.least[i])) <= rounding) reach = max(reach, abs(constraints.least[i]));
    if (abs(estimate.excess(i, constraints.most[i])) <= rounding) reach = max(reach, abs(constraints.most[i]));
    if (estimate.y[i] != 0) support += estimate.y[i] * constraints.target(i, 0, estimate.y[i]);
    push += max(0, estimate.y[i] * constraints.rest(i));
  }
  const linear = dot(estimate.q, estimate.x, n);
  const slope = estimate.curvature + linear;
  const rise = estimate.extent <= MOST_CANCELLATION * reach ? slope - push : abs(slope - support);
  const objective = abs(linear) + abs(estimate.curvature) + push;
  return rise > RUNAWAY_SHARE * objective + DUALITY_GAP * (linearTerms + addedTerms(estimate));
}
