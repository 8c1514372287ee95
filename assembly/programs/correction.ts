import { Proof } from '../codes';
import { KktSystem, Side } from '../kkt/system';
import { FAR_LIMIT, TERMS_FLOOR } from '../kkt/tolerances';
import { timesPowerOfTwo } from '../linalg/scaling';
import { clamp } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { HUGE } from '../tolerances';
import { dropNoise } from './noise';
import { Scale } from './scale';
import { ProgramSolve } from './solve';
import { RELAXATION, ROUNDING, SIGN_NOISE } from './tolerances';

/**
 * The change that would make the estimate of a program exact, as a KKT system. This is iterative refinement as Gleixner,
 * Steffy and Wolter gave it for linear programs. The origin moves to x, and the residuals are magnified until the largest is
 * about 1. Limits and multipliers are then cut off at a trust radius, so that the system has only one scale.
 *
 * A search from the start is the correction of x = 0 and y = 0, unmagnified and with no trust radius.
 */
@unmanaged
export class Correction {
  kkt!: KktSystem;
  private solve!: ProgramSolve;
  scale!: Scale;
  /** x, and right after it the part of y that the system does not solve for. */
  private origin!: Vector;

  /** Poses the limits. The caller adds the objective, or makes the rows soft. */
  static of(solve: ProgramSolve, scale: Scale): Correction {
    const constraints = solve.constraints;
    const estimate = solve.estimate;
    const correction = allocateRecord<Correction>();
    const kkt = (correction.kkt = KktSystem.allocate(scale.analysis, solve.tally, SIGN_NOISE, TERMS_FLOOR));
    correction.solve = solve;
    correction.scale = scale;
    correction.origin = Vector.zeros(constraints.dimension + constraints.count);
    correction.origin.copy(estimate.x, constraints.dimension);
    kkt.isProgram = true;
    for (let k = 0; k < kkt.size; k++) {
      const i = scale.constraints[k];
      correction.poseLimits(k, constraints.least[i], constraints.most[i]);
    }
    correction.allowForRounding(false);
    return correction;
  }

  private poseLimits(k: i32, lower: f64, upper: f64): void {
    const constraints = this.solve.constraints;
    const kkt = this.kkt;
    const i = this.scale.constraints[k];
    if (constraints.lengthOf(i) == 0 || this.scale.isIdle[k]) {
      kkt.most[k] = kkt.isRow(k) ? Infinity : 0;
      kkt.least[k] = -kkt.most[k];
      return;
    }
    kkt.least[k] = this.withinRadius(this.distanceTo(k, lower, -1));
    kkt.most[k] = max(kkt.least[k], this.withinRadius(this.distanceTo(k, upper, 1)));
  }

  /**
   * Magnified, the rounding of redundant rows would be a contradiction. So a miss that is only rounding is set aside, and each
   * row is relaxed a little besides, unless that would be too little to tell.
   */
  private distanceTo(k: i32, limit: f64, outward: f64): f64 {
    const estimate = this.solve.estimate;
    const i = this.scale.constraints[k];
    const distance = this.scale.value(k, -estimate.excess(i, limit));
    if (!this.kkt.isRow(k) || this.scale.radius == Infinity || this.scale.isExact) return distance;
    // A limit that is 0 but for rounding may give way altogether.
    const rounding = ROUNDING * estimate.termsOfRow(i);
    const own = RELAXATION * ROUNDING * estimate.rows.terms[i];
    const relaxation = this.scale.value(k, abs(limit) <= RELAXATION * rounding ? max(own, abs(limit)) : own);
    return (
      setAside(distance, this.scale.value(k, rounding)) +
      (relaxation * FAR_LIMIT < 1 ? 0 : outward * min(relaxation, 1))
    );
  }

  /** Without a trust radius, a limit whose square would overflow is left to the proof. */
  private withinRadius(limit: f64): f64 {
    if (this.scale.radius == Infinity) return abs(limit) < sqrt(HUGE) ? limit : limit * Infinity;
    return isFinite(limit) ? clamp(limit, -this.scale.radius, this.scale.radius) : limit;
  }

  /**
   * A multiplier beyond the trust radius cannot vanish, so its limit is held as an equation. The system finds the changes of the
   * multipliers of equations, and all others anew. So its costs are the imbalance without those others.
   */
  poseObjective(): void {
    const constraints = this.solve.constraints;
    const estimate = this.solve.estimate;
    const kkt = this.kkt;
    const y = this.origin.from(constraints.dimension);
    const scratch = mark();
    const costs = Vector.allocate(constraints.dimension);
    const near = Vector.allocate(constraints.count);
    for (let k = 0; k < kkt.size; k++) {
      const i = this.scale.constraints[k];
      const isHeld = abs(this.scale.multiplier(k, estimate.y[i])) > this.scale.radius;
      const limit = constraints.target(i, 0, estimate.y[i]);
      if (isHeld) this.poseLimits(k, limit, limit);
      y[i] = isHeld || constraints.least[i] == constraints.most[i] ? estimate.y[i] : 0;
      near[i] = estimate.y[i] - y[i];
    }
    costs.copy(near.from(constraints.rows), constraints.dimension);
    constraints.normals.addTo(costs, 1, null, constraints.rows, near);
    for (let k = 0; k < kkt.size; k++) {
      if (kkt.isRow(k) || this.scale.isIdle[k]) continue;
      const j = kkt.analysis.order[k];
      const imbalance = this.scale.multiplier(k, estimate.imbalance.values[j]);
      const rounding = this.scale.multiplier(k, ROUNDING * estimate.termsOfColumn(j));
      kkt.c[k] = this.scale.multiplier(k, costs[j]) + setAside(imbalance, rounding);
    }
    rewind(scratch);

    const weights = Vector.allocate(kkt.size);
    for (let k = 0; k < kkt.size; k++) weights[k] = min(timesPowerOfTwo(1, this.scale.ofHessian[k]), HUGE);
    kkt.weighHessian(weights);
  }

  /** Lets the system count what the proof adds to the terms of each row, and perhaps of each column, at the estimate. */
  allowForRounding(inColumns: bool): void {
    const estimate = this.solve.estimate;
    const kkt = this.kkt;
    const share = this.scale.isExact ? 0 : ROUNDING / 2 / kkt.rounding;
    for (let k = 0; k < kkt.size; k++) {
      const i = this.scale.constraints[k];
      if (kkt.isRow(k)) kkt.addedTerms[k] = share * this.scale.value(k, estimate.addedToRow(i));
      else
        kkt.addedTerms[k] = inColumns
          ? share * this.scale.multiplier(k, estimate.addedToColumn(kkt.analysis.order[k]))
          : 0;
    }
  }

  /** Gives the system the face and the multipliers of the estimate. */
  startAtEstimate(): void {
    const kkt = this.kkt;
    const constraints = this.solve.constraints;
    for (let k = 0; k < kkt.size; k++) {
      const i = this.scale.constraints[k];
      const y = this.scale.isIdle[k] ? 0 : this.solve.estimate.y[i];
      const isOnBound = !kkt.isRow(k) && (kkt.least[k] == 0 || kkt.most[k] == 0);
      const isLower = kkt.least[k] == kkt.most[k] || y > 0 || (y == 0 && isOnBound && kkt.least[k] == 0);
      kkt.sides[k] = isLower ? Side.Lower : y < 0 || isOnBound ? Side.Upper : Side.Inside;
      kkt.z[k] = kkt.isRow(k) && y != 0 ? this.scale.multiplier(k, this.origin[constraints.dimension + i] - y) : 0;
    }
  }

  /** Whether the value at this place rests on a limit that was cut off, in place of the program's own. */
  isCutOff(k: i32): bool {
    return this.kkt.sides[k] != Side.Inside && abs(this.kkt.limit(k)) == this.scale.radius;
  }

  /** A new vector with the corrected x and y at their places, in the units of the system. */
  corrected(): Vector {
    const kkt = this.kkt;
    const z = Vector.allocate(kkt.size);
    for (let k = 0; k < kkt.size; k++) {
      const origin = this.origin[kkt.analysis.order[k]];
      if (!kkt.isRow(k)) z[k] = this.scale.value(k, origin) + kkt.z[k];
      else z[k] = this.scale.multiplier(k, origin) + (this.isCutOff(k) ? 0 : kkt.signedMultiplier(k));
    }
    return z;
  }

  /** Offers the multipliers of the system, with their noise and without, as the proof that the set is empty. Returns whether they are one. */
  offerCertificate(): bool {
    const kkt = this.kkt;
    const solve = this.solve;
    const scale = this.scale;
    const scratch = mark();
    const x = Vector.allocate(solve.constraints.dimension);
    const y = Vector.allocate(kkt.size);
    const z = Vector.zeros(kkt.size);
    for (let k = 0; k < kkt.size; k++) {
      const j = kkt.analysis.order[k];
      if (!kkt.isRow(k)) x[j] = this.origin[j] + timesPowerOfTwo(kkt.z[k], scale.ofValues[k]);
      else if (isFinite(kkt.z[k] < 0 ? kkt.least[k] : kkt.most[k])) z[k] = -kkt.z[k];
    }
    do {
      for (let k = 0; k < kkt.size; k++) y[scale.constraints[k]] = timesPowerOfTwo(z[k], scale.ofMultipliers[k]);
      solve.offerCertificate(y, x);
    } while (solve.proof != Proof.Infeasible && dropNoise(z, kkt.size));
    rewind(scratch);
    return solve.proof == Proof.Infeasible;
  }

  /** Makes such a vector the estimate. A bound that the face rests on is met exactly, and a multiplier needs its limit. */
  write(z: Vector): void {
    const kkt = this.kkt;
    const constraints = this.solve.constraints;
    const estimate = this.solve.estimate;
    for (let k = 0; k < kkt.size; k++) {
      const i = this.scale.constraints[k];
      if (this.scale.isIdle[k]) continue;
      const held = this.origin[constraints.dimension + i];
      const side = held > 0 ? Side.Lower : held < 0 ? Side.Upper : this.isCutOff(k) ? Side.Inside : kkt.sides[k];
      if (kkt.isRow(k)) {
        const isAllowed = constraints.least[i] == constraints.most[i] || <f64>side * z[k] < 0;
        estimate.y[i] = isAllowed ? timesPowerOfTwo(z[k], this.scale.ofMultipliers[k]) : 0;
      } else {
        const x = timesPowerOfTwo(z[k], this.scale.ofValues[k]);
        estimate.x[i - constraints.rows] = side == Side.Inside ? x : constraints.target(i, x, -side);
        estimate.y[i] = -side; // the estimate finds its size
      }
    }
  }
}

/** Zero for a magnified residual that is well within what the proof allows, and would outweigh those that are not. */
function setAside(residual: f64, rounding: f64): f64 {
  return abs(residual) <= rounding / 2 && abs(residual) > 2 ? 0 : residual;
}
