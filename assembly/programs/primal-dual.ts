import { Proof, Reason } from '../codes';
import { guessFace } from '../kkt/guess';
import { findRay } from '../kkt/ray';
import { swapOnKkt } from '../kkt/swaps';
import { KktSystem, Side } from '../kkt/system';
import { CONTRADICTING_STEP, FAR_LIMIT, TERMS_FLOOR } from '../kkt/tolerances';
import { timesPowerOfTwo } from '../linalg/scaling';
import { largest } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { MOST_CANCELLATION } from '../tolerances';
import { Correction } from './correction';
import { dropNoise } from './noise';
import { Scale } from './scale';
import { ProgramSolve } from './solve';
import { ROUNDING, SIGN_NOISE } from './tolerances';

/** Each further solve of a face counts this share as much of the largest unknown among the terms of all, down to the second number. */
const SHARPENING: f64 = 1e-2;
const LEAST_TERMS_FLOOR: f64 = 1e-12;

/** One round of the search for an optimum on the KKT system: the interior method, and swaps from its guess. It lies in scratch. */
@unmanaged
export class PrimalDual {
  kkt!: KktSystem;
  private solve!: ProgramSolve;
  private scale!: Scale;
  correction!: Correction;

  /** The first round. */
  static fromStart(solve: ProgramSolve, scale: Scale): PrimalDual {
    solve.estimate.reset();
    return PrimalDual.of(solve, scale);
  }

  /** A later one is about the estimate, in a magnified scale. */
  static of(solve: ProgramSolve, scale: Scale): PrimalDual {
    const round = allocateRecord<PrimalDual>();
    round.solve = solve;
    round.scale = scale;
    round.correction = Correction.of(solve, scale);
    round.kkt = round.correction.kkt;
    round.correction.poseObjective();
    return round;
  }

  /** Swaps from an earlier x and y. An entry that is far out of scale is not believed, since multipliers that cancel would cost digits. */
  swapFrom(x: Vector): Reason {
    const kkt = this.kkt;
    const constraints = this.solve.constraints;
    const y = x.from(constraints.dimension);
    for (let k = 0; k < kkt.size; k++) {
      const i = this.scale.constraints[k];
      const z = kkt.isRow(k)
        ? -this.scale.multiplier(k, timesPowerOfTwo(y[i], constraints.normals.exponents[i]))
        : this.scale.value(k, x[i - constraints.rows]);
      kkt.z[k] = abs(z) < (kkt.isRow(k) ? MOST_CANCELLATION : FAR_LIMIT) ? z : 0;
      const value = kkt.isRow(k) ? NaN : z;
      if (kkt.least[k] == kkt.most[k] || ((y[i] > 0 || value == kkt.least[k]) && kkt.least[k] > -FAR_LIMIT))
        kkt.sides[k] = Side.Lower;
      else kkt.sides[k] = (y[i] < 0 || value == kkt.most[k]) && kkt.most[k] < FAR_LIMIT ? Side.Upper : Side.Inside;
    }
    const reason = swapOnKkt(kkt);
    // Along a direction that costs nothing, a wild start can lead so far out that the objective is lost in its rounding.
    if (reason != Reason.Limit && largest(kkt.z, kkt.size) > FAR_LIMIT) return Reason.Stalled;
    this.takeFace(reason);
    return reason;
  }

  /** Tries the face of the estimate first, since a correction is often only one of the last digits. */
  correct(): Reason {
    this.correction.startAtEstimate();
    if (swapOnKkt(this.kkt) != Reason.Settled || largest(this.kkt.z, this.kkt.size) > CONTRADICTING_STEP)
      return this.guess();
    this.takeFace(Reason.Settled);
    return Reason.Settled;
  }

  guess(): Reason {
    return guessFace(this, this.kkt);
  }

  /** Where the set is empty, the multipliers of the interior method grow without end, and their direction shows why. */
  takeDivergence(): bool {
    return !this.solve.isClearlyFeasible && this.correction.offerCertificate();
  }

  takeIterate(): void {
    const scratch = mark();
    this.correction.write(this.correction.corrected());
    rewind(scratch);
    this.solve.offer();
  }

  /** A face is first solved to the rounding of its largest terms. If the proof asks for more, each equation is held to its own. */
  takeFace(reason: Reason): bool {
    const kkt = this.kkt;
    if (this.offerFace() || reason != Reason.Settled) return this.solve.hasOptimum;
    kkt.rounding = ROUNDING / 2;
    this.correction.allowForRounding(true);
    do kkt.termsFloor *= SHARPENING;
    while (swapOnKkt(kkt) == Reason.Settled && !this.offerFace() && kkt.termsFloor > LEAST_TERMS_FLOOR);
    kkt.rounding = SIGN_NOISE;
    kkt.termsFloor = TERMS_FLOOR;
    this.correction.allowForRounding(false);
    return true;
  }

  /** Offers the face with its noise and without, and leaves the best of those as the estimate. Returns whether it is the optimum. */
  private offerFace(): bool {
    const solve = this.solve;
    const size = this.kkt.size;
    const scratch = mark();
    const z = this.correction.corrected();
    const best = Vector.copyOf(z, size);
    let least = Infinity;
    let isBest: bool;
    do {
      this.correction.write(z);
      solve.offer();
      isBest = solve.grade.error < least / 2;
      if (isBest) best.copy(z, size);
      least = min(least, solve.grade.error);
    } while (!solve.hasOptimum && dropNoise(z, size, 1));
    if (!solve.hasOptimum && !isBest) {
      this.correction.write(best);
      solve.offer();
    }
    rewind(scratch);
    return solve.hasOptimum;
  }

  /** Looks for a direction along which the costs of this round fall without end. */
  findRay(): Reason {
    return findRay(this, this.kkt) ? Reason.Unbounded : this.kkt.tally.exhausted ? Reason.Limit : Reason.Stalled;
  }

  takeRay(ray: KktSystem): bool {
    const solve = this.solve;
    const d = Vector.allocate(solve.constraints.dimension);
    do {
      for (let k = 0; k < ray.size; k++)
        if (!ray.isRow(k)) d[ray.analysis.order[k]] = timesPowerOfTwo(ray.z[k], this.scale.ofValues[k]);
      solve.offerRay(d);
    } while (solve.proof != Proof.Unbounded && dropNoise(ray.z, ray.size));
    return solve.proof == Proof.Unbounded;
  }
}
