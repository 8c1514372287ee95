import { KktSystem, Side } from '../kkt/system';
import { FAR_LIMIT, SPILL } from '../kkt/tolerances';
import { timesPowerOfTwo } from '../linalg/scaling';
import { clamp } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { HUGE } from '../tolerances';
import { Scale } from './scale';
import { ProgramSolve } from './solve';
import { PLAY, ROUNDING, SIGN_NOISE } from './tolerances';

/**
 * The change that would make the estimate of a program exact, as a KKT system. This is iterative refinement as Gleixner,
 * Steffy and Wolter gave it for linear programs. The origin moves to x, and the residuals are magnified until the largest is
 * about 1. Limits and multipliers are then cut off at some reach, so that the system has only one scale.
 *
 * A search from the start is the correction of x = 0 and y = 0, unmagnified and with no end to its reach.
 */
@unmanaged
export class Correction {
  kkt!: KktSystem;
  private solve!: ProgramSolve;
  private scale!: Scale;
  /** Values and multipliers are in units of 2 to these powers times those of the scale. */
  private ofValues: i32;
  private ofMultipliers: i32;
  private reach: f64;
  /** x, and right after it the part of y that the system does not solve for. */
  private origin!: Vector;

  /** Poses the limits. The caller adds the objective, or makes the rows soft. */
  static of(solve: ProgramSolve, scale: Scale, ofValues: i32, ofMultipliers: i32, reach: f64): Correction {
    const constraints = solve.constraints;
    const estimate = solve.estimate;
    const correction = allocateRecord<Correction>();
    const kkt = (correction.kkt = KktSystem.allocate(scale.analysis, solve.tally, SIGN_NOISE, SPILL));
    correction.solve = solve;
    correction.scale = scale;
    correction.ofValues = ofValues;
    correction.ofMultipliers = ofMultipliers;
    correction.reach = reach;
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
    const isIdle = constraints.lengthOf(i) == 0;
    kkt.least[k] = isIdle ? -Infinity : this.withinReach(this.distanceTo(k, lower, -1));
    kkt.most[k] = isIdle ? Infinity : max(kkt.least[k], this.withinReach(this.distanceTo(k, upper, 1)));
  }

  /**
   * Magnified, the rounding of redundant rows would be a contradiction. So a miss that is only rounding is set aside, and each
   * row has some play besides, unless that would be too little to tell.
   */
  private distanceTo(k: i32, limit: f64, outward: f64): f64 {
    const estimate = this.solve.estimate;
    const i = this.scale.constraints[k];
    const distance = this.magnifiedValue(k, -estimate.excess(i, limit));
    if (!this.kkt.isRow(k) || this.reach == Infinity) return distance;
    // A limit that is 0 but for rounding may give way altogether.
    const rounding = ROUNDING * estimate.termsOfRow(i);
    const own = PLAY * ROUNDING * estimate.rows.terms[i];
    const play = this.magnifiedValue(k, abs(limit) <= PLAY * rounding ? max(own, abs(limit)) : own);
    return setAside(distance, this.magnifiedValue(k, rounding)) + (play * FAR_LIMIT < 1 ? 0 : outward * min(play, 1));
  }

  /** Without a reach, a limit whose square would overflow is left to the proof. */
  private withinReach(limit: f64): f64 {
    if (this.reach == Infinity) return abs(limit) < sqrt(HUGE) ? limit : limit * Infinity;
    return isFinite(limit) ? clamp(limit, -this.reach, this.reach) : limit;
  }

  /**
   * A multiplier that is out of reach cannot vanish, so its limit is held as an equation. The system finds the changes of the
   * multipliers of equations, and all others anew. So its costs are the imbalance without those others. P is multiplied
   * by `softening`.
   */
  poseObjective(softening: f64): void {
    const constraints = this.solve.constraints;
    const estimate = this.solve.estimate;
    const kkt = this.kkt;
    const y = this.origin.from(constraints.dimension);
    const scratch = mark();
    const costs = Vector.allocate(constraints.dimension);
    const near = Vector.allocate(constraints.count);
    for (let k = 0; k < kkt.size; k++) {
      const i = this.scale.constraints[k];
      const isHeld = abs(this.magnifiedMultiplier(k, estimate.y[i])) > this.reach;
      const limit = constraints.target(i, 0, estimate.y[i]);
      if (isHeld) this.poseLimits(k, limit, limit);
      y[i] = isHeld || constraints.least[i] == constraints.most[i] ? estimate.y[i] : 0;
      near[i] = estimate.y[i] - y[i];
    }
    costs.copy(near.from(constraints.rows), constraints.dimension);
    constraints.normals.addTo(costs, 1, null, constraints.rows, near);
    for (let k = 0; k < kkt.size; k++) {
      if (kkt.isRow(k)) continue;
      const j = kkt.analysis.order[k];
      const imbalance = this.magnifiedMultiplier(k, estimate.imbalance.values[j]);
      const rounding = this.magnifiedMultiplier(k, ROUNDING * estimate.termsOfColumn(j));
      kkt.c[k] = this.magnifiedMultiplier(k, costs[j]) + setAside(imbalance, rounding);
    }
    rewind(scratch);

    const weights = Vector.allocate(kkt.size);
    for (let k = 0; k < kkt.size; k++)
      weights[k] = min(timesPowerOfTwo(softening, this.scale.ofHessian[k] + this.ofValues - this.ofMultipliers), HUGE);
    kkt.weighHessian(weights);
  }

  /** Lets the system count what the proof adds to the terms of each row, and perhaps of each column, at the estimate. */
  allowForRounding(inColumns: bool): void {
    const estimate = this.solve.estimate;
    const kkt = this.kkt;
    const share = ROUNDING / 2 / kkt.rounding;
    for (let k = 0; k < kkt.size; k++) {
      const i = this.scale.constraints[k];
      if (kkt.isRow(k))
        kkt.addedTerms[k] = share * this.magnifiedValue(k, this.solve.constraints.addedTerms(i, estimate.extent));
      else kkt.addedTerms[k] = inColumns ? share * this.magnifiedMultiplier(k, estimate.addedTerms) : 0;
    }
  }

  unitOfValue(k: i32): i32 {
    return this.scale.ofValues[k] + this.ofValues;
  }

  unitOfMultiplier(k: i32): i32 {
    return this.scale.ofMultipliers[k] + this.ofMultipliers;
  }

  magnifiedValue(k: i32, value: f64): f64 {
    return timesPowerOfTwo(value, -this.unitOfValue(k));
  }

  magnifiedMultiplier(k: i32, multiplier: f64): f64 {
    return timesPowerOfTwo(multiplier, -this.unitOfMultiplier(k));
  }

  /** Gives the system the face and the multipliers of the estimate. */
  startAtEstimate(): void {
    const kkt = this.kkt;
    const constraints = this.solve.constraints;
    for (let k = 0; k < kkt.size; k++) {
      const i = this.scale.constraints[k];
      const y = this.solve.estimate.y[i];
      const isOnBound = !kkt.isRow(k) && (kkt.least[k] == 0 || kkt.most[k] == 0);
      const isLower = kkt.least[k] == kkt.most[k] || y > 0 || (y == 0 && isOnBound && kkt.least[k] == 0);
      kkt.sides[k] = isLower ? Side.Lower : y < 0 || isOnBound ? Side.Upper : Side.Inside;
      kkt.z[k] = kkt.isRow(k) ? this.magnifiedMultiplier(k, this.origin[constraints.dimension + i] - y) : 0;
    }
  }

  /** Whether the value at this place rests on a limit that was cut off, in place of the program's own. */
  isCutOff(k: i32): bool {
    return this.kkt.sides[k] != Side.Inside && abs(this.kkt.limit(k)) == this.reach;
  }

  /** A new vector with the corrected x and y at their places, in the units of the system. */
  corrected(): Vector {
    const kkt = this.kkt;
    const z = Vector.allocate(kkt.size);
    for (let k = 0; k < kkt.size; k++) {
      const origin = this.origin[kkt.analysis.order[k]];
      if (!kkt.isRow(k)) z[k] = this.magnifiedValue(k, origin) + kkt.z[k];
      else z[k] = this.magnifiedMultiplier(k, origin) + (this.isCutOff(k) ? 0 : kkt.signedMultiplier(k));
    }
    return z;
  }

  /** Makes such a vector the estimate. A bound that the face rests on is met exactly, and a multiplier needs its limit. */
  write(z: Vector): void {
    const kkt = this.kkt;
    const constraints = this.solve.constraints;
    const estimate = this.solve.estimate;
    for (let k = 0; k < kkt.size; k++) {
      const i = this.scale.constraints[k];
      const held = this.origin[constraints.dimension + i];
      const side = held > 0 ? Side.Lower : held < 0 ? Side.Upper : this.isCutOff(k) ? Side.Inside : kkt.sides[k];
      if (kkt.isRow(k)) {
        const isAllowed = constraints.least[i] == constraints.most[i] || <f64>side * z[k] < 0;
        estimate.y[i] = isAllowed ? timesPowerOfTwo(z[k], this.unitOfMultiplier(k)) : 0;
      } else {
        const x = timesPowerOfTwo(z[k], this.unitOfValue(k));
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
