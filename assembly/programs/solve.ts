import { Proof } from '../codes';
import { exponentOf, rescale, timesPowerOfTwo } from '../linalg/scaling';
import { largest } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { Tally } from '../problem/tally';
import { SPECK } from '../tolerances';
import { certificateError, isRay } from './certificate';
import { Constraints } from './constraints';
import { Estimate } from './estimate';
import { Grade } from './optimality';
import { Program } from './program';
import { sharpenCertificate } from './sharpen';
import {
  DRIFT,
  DUALITY_GAP,
  NEARLY_CANCELLED,
  NEARLY_FEASIBLE,
  NEARLY_OPTIMAL,
  ROUNDING,
  RUNAWAY_SHARE,
} from './tolerances';

/** What a point is good for. Any point of a higher rank is better than all of a lower one. */
const enum Rank {
  None,
  WithinBounds,
  Feasible,
  NearlyOptimal,
  /** Its error is as small as the caller has asked for. */
  Enough,
  Optimal,
}

/**
 * One solve of a program: its q and limits, the estimate at hand, and what has been achieved. Stages offer what they find,
 * and only the proofs decide what that is worth. It starts unproved, and lies in scratch.
 */
@unmanaged
export class ProgramSolve {
  program!: Program;
  constraints!: Constraints;
  q!: Vector;
  tally!: Tally;
  estimate!: Estimate;
  /** That of the estimate that was last offered. */
  grade!: Grade;
  proof: Proof;
  /** The best x and y so far, with their grade, value and extent. A proof that the set is empty replaces y. */
  best!: Vector;
  bestGrade!: Grade;
  value: f64;
  private extent: f64;
  private rank: Rank;
  /** Whether the best point is the optimum that will be returned, unless there turns out to be none. */
  isFinished: bool;
  /** For a solve that serves another about a new origin, that point. */
  origin: Vector | null;
  /** The proof that the program is unbounded. */
  private ray!: Vector;
  /** Whether some x has met the limits; and whether one has done so that is too small for its rounding to hide a clash. */
  isFeasible: bool;
  isClearlyFeasible: bool;
  /** Whether no optimum has been found at the first attempt, so that a clash counts even if larger rows could excuse it. */
  isStrict: bool;
  /** The error that a search aims for, and that at which the caller lets it stop. */
  goal: f64;
  private enough: f64;

  /** The caller writes q and the limits, sets the tally, and then calls `begin`. */
  static of(program: Program, constraints: Constraints): ProgramSolve {
    const solve = allocateRecord<ProgramSolve>();
    solve.constraints = constraints;
    solve.program = program;
    solve.q = Vector.allocate(constraints.dimension);
    solve.tally = allocateRecord<Tally>();
    solve.best = Vector.allocate(constraints.dimension + constraints.count);
    solve.ray = Vector.allocate(constraints.dimension);
    solve.grade = allocateRecord<Grade>();
    solve.bestGrade = allocateRecord<Grade>();
    return solve;
  }

  /** A new solve of the same matrices, with a tally of its own. */
  related(constraints: Constraints, q: Vector): ProgramSolve {
    const solve = ProgramSolve.of(this.program, constraints);
    solve.q.copy(q, constraints.dimension);
    solve.tally.limit = this.tally.limit;
    return solve;
  }

  begin(tolerance: f64): void {
    this.estimate = Estimate.allocate(this.program.metric, this.constraints, this.q);
    this.goal = min(tolerance, ROUNDING);
    this.enough = this.tally.enough;
  }

  /** Whether no other optimum is worth looking for. */
  get hasOptimum(): bool {
    return this.rank == Rank.Optimal && this.bestGrade.isBeyondDoubt;
  }

  /** Whether a ray would be a proof, and no optimum has ruled one out. */
  get mayHaveRay(): bool {
    const isRuledOut =
      this.program.metric.isFactored || (this.proof == Proof.Optimal && !this.bestGrade.mayBeUnbounded);
    return this.isFeasible && !isRuledOut && largest(this.q, this.constraints.dimension) > 0;
  }

  /** Whether what has been proved rests on the set having a point. */
  get needsPoint(): bool {
    return this.proof == Proof.Optimal || this.proof == Proof.Unbounded;
  }

  get isNearlyOptimal(): bool {
    return this.rank >= Rank.NearlyOptimal;
  }

  /** Judges the estimate, and keeps it if it is the best so far. */
  offer(): void {
    const grade = this.grade;
    this.estimate.update();
    grade.assess(this.estimate);
    if (grade.infeasibility <= ROUNDING) this.isFeasible = true;
    if (grade.infeasibility <= ROUNDING && !grade.mayBeEmpty) this.isClearlyFeasible = true;
    const rank = this.rankOf(grade);
    if (this.refutesBest()) {
      this.proof = Proof.None;
      this.rank = Rank.None;
    }
    if (this.proof > Proof.Optimal || this.isFinished) return;
    if (rank < this.rank || (rank == this.rank && !this.improves())) return;
    if (rank != Rank.NearlyOptimal || !this.hasDrifted()) this.keepEstimate(rank);
  }

  /** The same for an estimate that is preferred to any other optimum. Returns whether it is one. */
  offerFinal(): bool {
    const grade = this.grade;
    this.offer();
    const isOptimum = grade.error <= max(this.goal, min(this.bestGrade.error, ROUNDING)) && grade.isBeyondDoubt;
    if (isOptimum && this.proof == Proof.Optimal) this.keepEstimate(Rank.Optimal);
    return isOptimum;
  }

  private keepEstimate(rank: Rank): void {
    const grade = this.grade;
    if (rank == Rank.Optimal) this.proof = Proof.Optimal;
    if (rank == Rank.Enough) this.tally.hasEnough = true;
    this.rank = rank;
    this.best.copy(this.estimate.x, this.constraints.dimension + this.constraints.count);
    this.value = this.estimate.value;
    this.extent = this.estimate.extent;
    memory.copy(changetype<usize>(this.bestGrade), changetype<usize>(grade), offsetof<Grade>());
  }

  /** An optimum whose slope was in doubt is none if the estimate is feasible and lies clearly lower. */
  private refutesBest(): bool {
    const isDoubted = this.proof == Proof.Optimal && this.bestGrade.mayFall;
    const isLower = this.estimate.value < this.value - RUNAWAY_SHARE * abs(this.value);
    return isDoubted && isLower && this.grade.infeasibility <= ROUNDING && this.grade.gap <= DUALITY_GAP;
  }

  /** An estimate that lies higher than a feasible point, and far further out, owes its small error to the size of its terms. */
  private hasDrifted(): bool {
    return this.rank >= Rank.Feasible && this.estimate.value > this.value && this.estimate.extent > DRIFT * this.extent;
  }

  private rankOf(grade: Grade): Rank {
    if (grade.error <= ROUNDING) return Rank.Optimal;
    if (grade.error <= this.enough) return Rank.Enough;
    if (grade.normwiseError <= NEARLY_OPTIMAL) return Rank.NearlyOptimal;
    // Beside a huge x, a small row can be far from holding.
    const isNear = grade.normwiseInfeasibility <= NEARLY_FEASIBLE && grade.infeasibility <= NEARLY_OPTIMAL;
    return isNear ? Rank.Feasible : Rank.WithinBounds;
  }

  /** Where errors are down to rounding, the later point is the more refined. */
  private improves(): bool {
    const grade = this.grade;
    const best = this.bestGrade;
    if (this.rank == Rank.WithinBounds) return grade.distanceToSet < best.distanceToSet;
    if (this.rank == Rank.Feasible) return this.estimate.value < this.value;
    if (this.rank == Rank.NearlyOptimal) return grade.normwiseError <= max(best.normwiseError, ROUNDING);
    // An optimum whose slope is beyond doubt need only be as low as one whose slope is not.
    if (grade.mayFall) return this.estimate.value < this.value;
    if (best.mayFall) return this.estimate.value < this.value + DUALITY_GAP * abs(this.value);
    return best.gap > DUALITY_GAP ? grade.gap < best.gap : grade.gap <= DUALITY_GAP && grade.error <= best.error;
  }

  /** Takes the multipliers of the rows as the proof that the set is empty, if they are one. x is as for `certificateError`. */
  offerCertificate(y: Vector, x: Vector): void {
    if (this.proof == Proof.Infeasible) return;
    const optimum = this.hasOptimum ? this.best : null;
    const extent = this.isStrict && this.proof != Proof.Optimal ? 0 : this.constraints.forced;
    let error = certificateError(y, this.constraints, x, extent, optimum);
    // The entries that bounds take up are left free at first. That may turn the sign of a small one, which must then cancel.
    for (let pass = 0; pass < 3 && error > ROUNDING && error < NEARLY_CANCELLED; pass++) {
      sharpenCertificate(y, this.constraints);
      error = certificateError(y, this.constraints, x, extent, optimum);
    }
    if (error > ROUNDING) return;
    const scratch = mark();
    const certificate = Vector.copyOf(y, this.constraints.count);
    this.rank = Rank.None;
    this.proof = Proof.None;
    this.isFinished = false;
    this.offerOrigin();
    this.best.from(this.constraints.dimension).copy(certificate, this.constraints.count);
    rewind(scratch);
    this.proof = Proof.Infeasible;
    this.bestGrade.error = error;
  }

  /** Takes d as the proof that the program is unbounded, if it is one and the set has a point. It is first scaled to about 1. */
  offerRay(d: Vector): void {
    const n = this.constraints.dimension;
    rescale(d, 1, -exponentOf(largest(d, n)), d, n);
    for (let j = 0; j < n; j++) if (abs(d[j]) < SPECK) d[j] = 0; // a product that underflows would hide a limit
    if (!this.isFeasible || !isRay(d, this.program.metric.p!, this.q, this.constraints)) return;
    this.ray.copy(d, n);
    this.proof = Proof.Unbounded;
  }

  /** The point within the bounds that is nearest to zero is always at hand. */
  offerOrigin(): void {
    this.estimate.x.clear(this.constraints.dimension + this.constraints.count);
    this.offer();
  }

  /** Makes the best point the estimate again. */
  resume(): void {
    if (this.rank == Rank.None) return this.offerOrigin();
    this.estimate.x.copy(this.best, this.constraints.dimension + this.constraints.count);
    this.offer();
  }

  /** Makes the best point final, and returns its error. That is 1 if a multiplier overflows in the user's units. */
  finalize(): f64 {
    if (this.proof == Proof.None && this.rank < Rank.NearlyOptimal) this.offerOrigin();
    this.write(this.estimate.x);
    if (!isFinite(largest(this.estimate.x, this.constraints.dimension + this.constraints.count)))
      this.bestGrade.error = 1;
    return this.bestGrade.error;
  }

  /** out ← the best x, or the ray, and y, in the user's units. */
  write(out: Vector): void {
    const constraints = this.constraints;
    const y = out.from(constraints.dimension);
    out.copy(this.best, constraints.dimension + constraints.count);
    if (this.proof == Proof.Unbounded) out.copy(this.ray, constraints.dimension);
    const unit = this.proof == Proof.Infeasible ? 0 : this.program.objectiveExponent; // a certificate has none
    for (let i = 0; i < (unit == 0 ? constraints.rows : constraints.count); i++)
      y[i] = timesPowerOfTwo(y[i], i < constraints.rows ? unit - constraints.normals.exponents[i] : unit);
    y.from(constraints.rows - constraints.fitRows).clear(constraints.fitRows); // these are not the user's, and may overflow
  }
}
