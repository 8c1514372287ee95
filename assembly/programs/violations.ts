// Whether a set is empty is asked apart from the search for an optimum. The rows are made soft, and the least-squares
// problem of their violations always has a solution. Either its x is feasible, or its y proves that none is.

import { Proof, Reason } from '../codes';
import { guessFace } from '../kkt/guess';
import { PATIENCE, swapOnKkt } from '../kkt/swaps';
import { exponentOf, timesPowerOfTwo } from '../linalg/scaling';
import { Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { Correction } from './correction';
import { dropNoise } from './noise';
import { Scale } from './scale';
import { ProgramSolve } from './solve';
import { REACH, ROUNDING } from './tolerances';

/** A round gains some eight digits or more. */
const MOST_ROUNDS: i32 = 5;

/**
 * The scale is that of the constraints alone. Each round after the first magnifies the violations that the last has left.
 * If `isStrict`, a point that is feasible only by the rounding of larger rows does not end the search for a certificate.
 */
export function minimiseViolations(solve: ProgramSolve, scale: Scale, isStrict: bool): Reason {
  const round = allocateRecord<Violations>();
  round.solve = solve;
  round.isStrict = isStrict;
  solve.estimate.reset();
  let reason = Reason.Settled;
  for (let count = 0, size: f64 = 1; count < MOST_ROUNDS && size > 0 && !round.isDecided; count++) {
    const scratch = mark();
    const correction = Correction.of(solve, scale, exponentOf(size), 0, count == 0 ? Infinity : REACH);
    const kkt = correction.kkt;
    for (let k = 0; k < kkt.size; k++) if (kkt.isRow(k)) kkt.diagonal[k] = -1;
    round.correction = correction;
    reason = guessFace(round, kkt);
    rewind(scratch);
    if (reason == Reason.Limit) break;
    size = largestViolation(solve, scale);
  }
  return reason;
}

/** Of those that are beyond the rounding of their own terms, in the units of the scale. */
function largestViolation(solve: ProgramSolve, scale: Scale): f64 {
  const estimate = solve.estimate;
  let most: f64 = 0;
  for (let k = 0; k < solve.constraints.count; k++) {
    const i = scale.constraints[k];
    if (i >= solve.constraints.rows) continue;
    if (estimate.violation(i) > ROUNDING * (solve.hasOptimum ? estimate.termsOfRow(i) : estimate.rows.terms[i]))
      most = max(most, timesPowerOfTwo(estimate.violation(i), -scale.ofValues[k]));
  }
  return isFinite(most) ? most : 0;
}

/** One round, as the interior method sees it. */
@unmanaged
class Violations {
  solve!: ProgramSolve;
  correction!: Correction;
  isStrict: bool;

  get isDecided(): bool {
    return (this.solve.isClearlyFeasible && !this.isStrict) || this.solve.proof == Proof.Infeasible;
  }

  takeIterate(): void {
    const scratch = mark();
    this.offerPoint(this.correction.corrected());
    rewind(scratch);
  }

  /** A certificate must cancel by its own terms alone, so a face that decides nothing is solved again for that. */
  takeFace(reason: Reason): bool {
    const kkt = this.correction.kkt;
    this.offerFace();
    if (this.isDecided || reason != Reason.Settled) return this.isDecided;
    kkt.rounding = ROUNDING / 2;
    kkt.spill = 0;
    // The interior method drives x far along the face, where rounding hides a clash. From 0, a solve goes only as far as it must.
    const mayHideClash = this.solve.grade.infeasibility <= ROUNDING && this.solve.grade.mayBeEmpty;
    if (mayHideClash) kkt.z.clear(kkt.size);
    swapOnKkt(kkt, mayHideClash ? PATIENCE : 0);
    this.offerFace();
    return true;
  }

  private offerFace(): void {
    const solve = this.solve;
    const kkt = this.correction.kkt;
    const scratch = mark();
    const z = this.correction.corrected();
    const y = Vector.allocate(kkt.size);
    for (let k = 0; k < kkt.size; k++) y[k] = kkt.isRow(k) ? z[k] : 0;
    do this.offerPoint(z);
    while (!this.isDecided && dropNoise(z, kkt.size, 1));

    this.takeIterate();
    const x = Vector.copyOf(solve.estimate.x, solve.constraints.dimension);
    while (!this.isDecided) {
      this.correction.write(y);
      solve.offerCertificate(solve.estimate.y, x);
      if (!dropNoise(y, kkt.size)) break;
    }
    rewind(scratch);
    this.takeIterate();
  }

  /** The multipliers of the violations are not those of the program. */
  private offerPoint(z: Vector): void {
    const solve = this.solve;
    this.correction.write(z);
    solve.estimate.y.clear(solve.constraints.rows);
    solve.offer();
  }
}
