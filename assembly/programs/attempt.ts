import { Proof } from '../codes';
import { SPILL } from '../kkt/tolerances';
import { timesPowerOfTwo } from '../linalg/scaling';
import { largest } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { Tally } from '../problem/tally';
import { EPSILON } from '../tolerances';
import { certificateError } from './certificate';
import { Constraints } from './constraints';
import { Estimate } from './estimate';
import { Program } from './program';
import { NEARLY_FEASIBLE, PROGRAM_PROOF, PROGRAM_REFINED } from './tolerances';

/** What a point is good for. Any point of a higher rank is better than all of a lower one. */
const enum Rank {
  None,
  WithinBounds,
  Feasible,
  Answer,
}

/** One solve of a program: its q and limits, the estimate at hand, and what has been achieved. It starts unproved, and lies in scratch. */
@unmanaged
export class Attempt {
  program!: Program;
  constraints!: Constraints;
  q!: Vector;
  tally!: Tally;
  estimate!: Estimate;
  proof: Proof;
  /** The best x and y so far, and what is known of them. A proof that there is no answer replaces y, or x by its ray. */
  best!: Vector;
  error: f64;
  value: f64;
  /** Whether it meets every condition. It is not proved while its rounding may hide that there is no answer at all. */
  hasAnswer: bool;
  mayBeEmpty: bool;
  mayBeUnbounded: bool;
  private rank: Rank;
  private distanceToSet: f64;
  private tolerance: f64;
  private enough: f64;
  /** The best certificate whose smallest entries cancel only to the rounding of its largest, and its error. */
  private reserve!: Vector;
  private reserveError: f64;

  /** The caller writes q and the limits, sets the tally, and then calls `begin`. */
  static of(program: Program): Attempt {
    const attempt = allocateRecord<Attempt>();
    const constraints = (attempt.constraints = Constraints.of(program.normals));
    attempt.program = program;
    attempt.q = Vector.allocate(constraints.dimension);
    attempt.tally = allocateRecord<Tally>();
    attempt.best = Vector.allocate(constraints.dimension + constraints.count);
    return attempt;
  }

  begin(tolerance: f64): void {
    this.estimate = Estimate.allocate(this.program, this.constraints, this.q);
    this.tolerance = tolerance;
    this.mayBeEmpty = true;
    this.reserve = Vector.allocate(this.constraints.count);
    this.reserveError = 1;
    this.enough = this.tally.enough;
  }

  /** Judges the estimate, and keeps it if it is the best so far. One that `mayProve` is an answer if its error allows. */
  offer(mayProve: bool): void {
    const estimate = this.estimate;
    estimate.assess(min(this.tolerance, PROGRAM_REFINED));
    const isProved = mayProve && estimate.error <= PROGRAM_PROOF;
    const isEnough = !isProved && !this.hasAnswer && this.enough > 0 && estimate.error <= this.enough;
    const rank =
      isProved || isEnough
        ? Rank.Answer
        : estimate.infeasibility <= NEARLY_FEASIBLE
          ? Rank.Feasible
          : Rank.WithinBounds;
    if (this.proof == Proof.Infeasible || rank < this.rank || (rank == this.rank && !this.improves())) return;
    if (isProved) this.hasAnswer = true;
    if (isEnough) this.tally.hasEnough = true;
    this.rank = rank;
    this.best.copy(estimate.x, this.constraints.dimension + this.constraints.count);
    this.error = estimate.error;
    this.value = estimate.value;
    this.distanceToSet = estimate.distanceToSet;
    this.mayBeEmpty = estimate.mayBeEmpty || (!isProved && estimate.infeasibility > PROGRAM_PROOF);
    this.mayBeUnbounded = estimate.mayBeUnbounded;
    if (isProved) this.proof = this.mayBeEmpty || this.mayBeUnbounded ? Proof.None : Proof.Optimal;
  }

  /** Among answers the later is the more refined, unless its error has grown beyond rounding. */
  private improves(): bool {
    const estimate = this.estimate;
    if (this.rank == Rank.Answer) return estimate.error <= max(this.error, min(this.tolerance, PROGRAM_REFINED));
    return this.rank == Rank.Feasible ? estimate.value < this.value : estimate.distanceToSet < this.distanceToSet;
  }

  /** Judges the estimate. Unless it holds by its own terms, tries it again with zeros for the entries of x up to `noise`. */
  offerWithZeros(noise: f64): void {
    const x = this.estimate.x;
    this.offer(true);
    if (this.estimate.strictError <= PROGRAM_REFINED) return;
    let found = false;
    for (let j = 0; j < this.constraints.dimension; j++) {
      if (x[j] == 0 || abs(x[j]) > noise) continue;
      x[j] = 0;
      found = true;
    }
    if (found) this.offer(true);
  }

  /** Whether the best point is an answer, or is feasible and within a tolerance that the caller has loosened. */
  get isAcceptable(): bool {
    return this.hasAnswer || (this.rank == Rank.Feasible && this.error <= this.tolerance);
  }

  /** Takes y as the proof that the set is empty, if it is one. Its smallest entries may be noise, so it is also tried without them. */
  offerCertificate(y: Vector): void {
    const rows = this.constraints.rows;
    for (let noise: f64 = 0; this.proof != Proof.Infeasible && noise < 1; noise = max(EPSILON, 1e3 * noise)) {
      const least = noise * largest(y, rows);
      for (let i = 0; i < rows; i++) if (abs(y[i]) < least) y[i] = 0;
      const error = certificateError(y, this.constraints, this.program.units(false), SPILL);
      if (error > PROGRAM_PROOF) continue;
      if (error < this.reserveError) this.reserve.copy(y, this.constraints.count);
      this.reserveError = min(this.reserveError, error);
      this.certify(y, certificateError(y, this.constraints, this.program.units(false), 0));
    }
  }

  /** For when no stage has found a point of the set, nor a certificate that holds by its own terms. */
  acceptReserve(): void {
    if (!this.hasAnswer) this.certify(this.reserve, this.reserveError);
  }

  private certify(y: Vector, error: f64): void {
    if (error > PROGRAM_PROOF) return;
    const scratch = mark();
    const certificate = Vector.copyOf(y, this.constraints.count);
    this.rank = Rank.None;
    this.offerOrigin();
    this.best.from(this.constraints.dimension).copy(certificate, this.constraints.count);
    rewind(scratch);
    this.proof = Proof.Infeasible;
    this.error = error;
  }

  /** The point within the bounds that is nearest to zero is always at hand. */
  offerOrigin(): void {
    this.estimate.x.clear(this.constraints.dimension + this.constraints.count);
    this.offer(false);
  }

  /** Makes the best point final, and returns its error. That is 1 if a multiplier overflows in the user's units. */
  finalize(): f64 {
    const length = this.constraints.dimension + this.constraints.count;
    if (this.proof == Proof.None && this.rank != Rank.Answer) this.offerOrigin();
    this.write(this.estimate.x);
    if (!isFinite(largest(this.estimate.x, length))) this.error = 1;
    return this.error;
  }

  /** out ← the best x and y, in the user's units. */
  write(out: Vector): void {
    const constraints = this.constraints;
    const y = out.from(constraints.dimension);
    out.copy(this.best, constraints.dimension + constraints.count);
    for (let i = 0; i < constraints.rows; i++) y[i] = timesPowerOfTwo(y[i], -constraints.normals.exponents[i]);
  }
}
