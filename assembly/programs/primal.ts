import { Proof, Reason } from '../codes';
import { Analysis } from '../kkt/analysis';
import { Interior } from '../kkt/interior';
import { findRay } from '../kkt/ray';
import { swapOnKkt } from '../kkt/swaps';
import { KktSystem, Side } from '../kkt/system';
import { FAR_LIMIT, SPILL } from '../kkt/tolerances';
import { Units } from '../kkt/units';
import { timesPowerOfTwo } from '../linalg/scaling';
import { Vector } from '../linalg/views';
import { allocateRecord } from '../memory';
import { EPSILON, HUGE, MOST_CANCELLATION } from '../tolerances';
import { Attempt } from './attempt';
import { Scale } from './scale';
import { PROGRAM_PROOF, PROGRAM_REFINED, RAY_DESCENT } from './tolerances';

/** Multipliers that may cancel are made smaller by this factor, at most so many times. */
const SHRINK: f64 = 1e-2;
const MOST_SHRINKS: i32 = 4;

/**
 * A program posed as a KKT system. Without its objective, the rows are soft instead: that is the least-squares problem of
 * their violations, which always has a solution. Either its x is feasible, or its y proves that none is.
 * It lies in scratch.
 */
@unmanaged
export class Primal {
  private attempt!: Attempt;
  private hasObjective: bool;
  private units!: Units;
  private kkt!: KktSystem;
  private interior: Interior | null;
  scale!: Scale;
  /** Without the objective: whether an x has been found that is feasible, and one whose rounding hides nothing. */
  isFeasible: bool;
  isClearlyFeasible: bool;

  static of(attempt: Attempt, analysis: Analysis, hasObjective: bool, scale: Scale): Primal {
    const constraints = attempt.constraints;
    const primal = allocateRecord<Primal>();
    primal.attempt = attempt;
    primal.hasObjective = hasObjective;
    primal.units = attempt.program.units(hasObjective);
    const s = (primal.kkt = KktSystem.allocate(analysis, attempt.tally, PROGRAM_REFINED, SPILL));
    primal.scale = scale;
    s.isProgram = true;
    if (hasObjective) s.weighHessian(primal.hessianWeights());
    for (let k = 0; k < s.size; k++) {
      const i = primal.constraintAt(k);
      const isIdle = constraints.lengthOf(i) == 0;
      const exponent = primal.unitOfValue(k);
      s.least[k] = isIdle ? -Infinity : withoutHuge(timesPowerOfTwo(constraints.least[i], -exponent));
      s.most[k] = isIdle ? Infinity : withoutHuge(timesPowerOfTwo(constraints.most[i], -exponent));
      if (s.isRow(k)) s.diagonal[k] = hasObjective ? 0 : -1;
      else if (hasObjective) s.c[k] = timesPowerOfTwo(attempt.q[analysis.order[k]], -primal.unitOfMultiplier(k));
    }
    return primal;
  }

  /** The row or the bound that the unknown at this place stands for. */
  private constraintAt(k: i32): i32 {
    const constraints = this.attempt.constraints;
    return this.kkt.analysis.order[k] + (this.kkt.isRow(k) ? -constraints.dimension : constraints.rows);
  }

  private equilibration(k: i32): i32 {
    const exponent = this.units.exponents[this.kkt.analysis.order[k]];
    return this.kkt.isRow(k) ? -exponent : exponent;
  }

  /** The user's value is 2 to this power times the KKT system's. */
  private unitOfValue(k: i32): i32 {
    return this.scale.x(this.kkt.analysis.order[k]) + this.equilibration(k);
  }

  private unitOfMultiplier(k: i32): i32 {
    return this.scale.y(this.kkt.analysis.order[k]) - this.equilibration(k);
  }

  private hessianWeights(): Vector {
    const order = this.kkt.analysis.order;
    const weights = Vector.allocate(this.kkt.size);
    for (let k = 0; k < this.kkt.size; k++)
      weights[k] = min(timesPowerOfTwo(1, this.scale.x(order[k]) - this.scale.y(order[k])), HUGE);
    return weights;
  }

  /** Swaps from an earlier x and y. An entry that is far out of scale is not believed, since multipliers that cancel would cost digits. */
  swap(x: Vector, patience: i32): Reason {
    const s = this.kkt;
    const y = x.from(this.attempt.constraints.dimension);
    for (let k = 0; k < s.size; k++) {
      const multiplier = y[this.constraintAt(k)];
      const ofRow = s.isRow(k) ? this.attempt.constraints.normals.exponents[this.constraintAt(k)] : 0;
      const z = s.isRow(k)
        ? -timesPowerOfTwo(multiplier, ofRow - this.unitOfMultiplier(k))
        : timesPowerOfTwo(x[s.analysis.order[k]], -this.unitOfValue(k));
      s.z[k] = abs(z) < (s.isRow(k) ? MOST_CANCELLATION : FAR_LIMIT) ? z : 0;
      const value = s.isRow(k) ? NaN : z;
      if (s.least[k] == s.most[k] || ((multiplier > 0 || value == s.least[k]) && s.least[k] > -FAR_LIMIT))
        s.sides[k] = Side.Lower;
      else s.sides[k] = (multiplier < 0 || value == s.most[k]) && s.most[k] < FAR_LIMIT ? Side.Upper : Side.Inside;
    }
    return this.finish(patience, false);
  }

  get isStuck(): bool {
    if (!this.hasObjective && this.isFeasible) return true;
    return this.interior != null && this.interior!.isStuck;
  }

  /** Goes on with the interior method to an error of `goal`, and swaps from its guess. Where more digits cannot help them, it walks from there. */
  guess(goal: f64, patience: i32): Reason {
    const tally = this.kkt.tally;
    if (!this.interior && !tally.exhausted) this.interior = Interior.of(this.kkt);
    for (let goesOn = true; goesOn;) {
      if (tally.exhausted) return Reason.Limit;
      goesOn = this.interior!.advance(goal);
      if (tally.isWatched || !goesOn) this.read(0);
      if (tally.isWatched || !goesOn) this.attempt.offer(this.hasObjective && !goesOn);
      tally.record(this.interior!.changes);
    }
    if (!this.interior!.isNear) return Reason.Stalled;
    const reason = this.finish(patience, false);
    if (reason == Reason.Settled && this.hasObjective && !this.attempt.hasAnswer) this.shrinkMultipliers(patience);
    if (
      reason == Reason.Settled ||
      reason == Reason.Limit ||
      this.attempt.hasAnswer ||
      (goal > PROGRAM_PROOF && !this.interior!.isStuck)
    )
      return reason;
    this.interior!.restore();
    return this.finish(patience, true);
  }

  /**
   * Where more limits bind than x needs, the interior method leaves multipliers that cancel each other, and their
   * rounding can hide the duality gap. The same face is then solved again from ever smaller ones.
   */
  private shrinkMultipliers(patience: i32): void {
    const s = this.kkt;
    for (let round = 0; round < MOST_SHRINKS && !this.attempt.hasAnswer; round++) {
      for (let k = 0; k < s.size; k++) if (s.isRow(k)) s.z[k] *= SHRINK;
      if (this.finish(patience, false) != Reason.Settled) return;
    }
  }

  /** The set must be known to hold a point. A ray that is proved replaces the best x. */
  findRay(): Reason {
    const s = this.kkt;
    if (!findRay(s, RAY_DESCENT)) return s.tally.exhausted ? Reason.Limit : Reason.Stalled;
    for (let k = 0; k < s.size; k++)
      if (!s.isRow(k)) this.attempt.best[s.analysis.order[k]] = timesPowerOfTwo(s.z[k], this.unitOfValue(k));
    this.attempt.proof = Proof.Unbounded;
    return Reason.Unbounded;
  }

  /** Entries that are zero but for rounding may keep a condition from holding by its own terms, so a second try drops them. */
  private finish(patience: i32, walks: bool): Reason {
    const attempt = this.attempt;
    const reason = swapOnKkt(this.kkt, patience, walks);
    for (
      let tries = 0;
      tries == 0 || (tries == 1 && (!this.hasObjective || attempt.estimate.strictError > PROGRAM_REFINED));
      tries++
    ) {
      this.read(tries * 4 * EPSILON);
      if (!this.hasObjective) attempt.offerCertificate(attempt.estimate.y);
      if (!this.hasObjective) attempt.estimate.y.clear(attempt.constraints.count);
      attempt.offer(this.hasObjective);
      if (attempt.estimate.infeasibility <= PROGRAM_PROOF && reason == Reason.Settled) this.isFeasible = true;
      if (attempt.estimate.infeasibility <= PROGRAM_PROOF && !attempt.estimate.mayBeEmpty)
        this.isClearlyFeasible = true;
    }
    if (reason != Reason.Settled) this.allowForRoundedLimits();
    return reason;
  }

  /** Limits that are 0 but for rounding make the equations of a face disagree. Later faces allow for that, as the proof does. */
  private allowForRoundedLimits(): void {
    const s = this.kkt;
    const forced = this.attempt.constraints.forcedSizes(this.attempt.program.units(false));
    for (let k = 0; k < s.size; k++) {
      if (!s.isRow(k)) s.floors[k] = SPILL * timesPowerOfTwo(forced[s.analysis.order[k]], -this.unitOfValue(k));
    }
  }

  /** Makes the KKT system's point the estimate, with zeros for what is no more than `noise`. */
  private read(noise: f64): void {
    const s = this.kkt;
    const estimate = this.attempt.estimate;
    for (let k = 0; k < s.size; k++) {
      const multiplier = s.signedMultiplier(k);
      estimate.y[this.constraintAt(k)] =
        abs(multiplier) <= noise ? 0 : timesPowerOfTwo(multiplier, this.unitOfMultiplier(k));
      if (s.isRow(k)) continue;
      const z = s.sides[k] == Side.Inside ? s.z[k] : s.limit(k);
      estimate.x[s.analysis.order[k]] = abs(z) <= noise ? 0 : timesPowerOfTwo(z, this.unitOfValue(k));
    }
  }
}

/** A limit whose square would overflow is left to the proof. */
function withoutHuge(limit: f64): f64 {
  return abs(limit) < sqrt(HUGE) ? limit : limit * Infinity;
}
