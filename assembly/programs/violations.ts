// Whether a set is empty is asked apart from the search for an optimum. The rows are made soft, and the least-squares
// problem of their violations always has a solution. Either its x is feasible, or its y proves that none is.

import { Proof, Reason } from '../codes';
import { guessFace } from '../kkt/guess';
import { swapOnKkt } from '../kkt/swaps';
import { exponentOf } from '../linalg/scaling';
import { Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { Correction } from './correction';
import { dropNoise } from './noise';
import { Scale } from './scale';
import { ProgramSolve } from './solve';
import { ROUNDING } from './tolerances';

/** A round gains some eight digits or more. */
const MOST_ROUNDS: i32 = 5;

/**
 * The scale is that of the constraints alone. Each round after the first magnifies the violations that the last has left.
 * If `isStrict`, a point that is feasible only by the rounding of larger rows does not end the search for a certificate,
 * and a clash counts however small it is beside them.
 */
export function minimiseViolations(solve: ProgramSolve, scale: Scale, isStrict: bool): Reason {
  const round = allocateRecord<Violations>();
  round.solve = solve;
  solve.isStrict = isStrict;
  solve.estimate.reset();
  let reason = Reason.Settled;
  for (let count = 0, size: f64 = 1; count < MOST_ROUNDS && size > 0 && !round.isDecided; count++) {
    const scratch = mark();
    const magnified = count == 0 ? scale : scale.copy();
    for (let k = 0; count > 0 && k < scale.size; k++) magnified.magnify(k, exponentOf(size), 0, 0);
    const correction = Correction.of(solve, magnified);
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
      most = max(most, scale.value(k, estimate.violation(i)));
  }
  return isFinite(most) ? most : 0;
}

/** One round, as the interior method sees it. */
@unmanaged
class Violations {
  solve!: ProgramSolve;
  correction!: Correction;

  get isDecided(): bool {
    return (this.solve.isFeasible && !this.solve.isStrict) || this.solve.proof == Proof.Infeasible;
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
    kkt.termsFloor = 0;
    swapOnKkt(kkt, 0);
    this.offerFace();
    return true;
  }

  /** Leaves the point of the face, with its noise, as the estimate. */
  private offerFace(): void {
    const scratch = mark();
    const z = this.correction.corrected();
    do this.offerPoint(z);
    while (!this.isDecided && dropNoise(z, this.correction.kkt.size, 1));
    rewind(scratch);
    if (!this.isDecided && !this.correction.offerCertificate()) this.takeIterate();
  }

  /** The multipliers of the violations are not those of the program. */
  private offerPoint(z: Vector): void {
    const solve = this.solve;
    this.correction.write(z);
    solve.estimate.y.clear(solve.constraints.rows);
    solve.offer();
  }
}
