import { addScaled, norm } from '../linalg/vector';
import { Indices, Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { Projection } from '../problem/projection';
import { closeGap, gapOf } from '../problem/sum';
import { INEXACT_SLOPES } from '../tolerances';
import { conjugateGradients, digitsOf } from './conjugate-gradients';
import { FaceGram } from './face-gram';

/** While many signs are wrong, a rough α finds them as well as an exact one. This much is gained after a swap. */
const ROUGH_DIGITS: f64 = 0.8;

/** The most that one round is asked for: float32 products hold no more. */
const MOST_DIGITS: f64 = 5;

/** About what a face costs beside its steps, in passes over the generators. */
const PASSES_FOR_A_FACE: f64 = 5;

/** Rounds on one face before it counts as beyond this route. */
const MOST_ROUNDS: i32 = 10;

/**
 * Solves faces by steps from the α at hand. Conjugate gradients find each step to a few digits, and the
 * residual is corrected in place with E itself, so the rounds converge to a proof. Of dependent generators
 * it moves each coefficient as little as it can. It lies in scratch, for the length of one stage.
 */
@unmanaged
export class FaceIteration {
  private p!: Projection;
  private stepsPerDigit: f64;
  private gram!: FaceGram;
  /** The α whose residual the projection holds. */
  private known!: Vector;
  private rounds: i32;
  private digitsLeft: f64;
  /** The root mean square of the slopes that the last round left on the face. */
  private leftover: f64;
  /** s as of the last solve. */
  size: f64;

  static open(p: Projection, stepsPerDigit: f64, onRows: bool): FaceIteration {
    const iteration = allocateRecord<FaceIteration>();
    iteration.p = p;
    iteration.stepsPerDigit = stepsPerDigit;
    iteration.known = Vector.copyOf(p.alpha, p.e.columns);
    iteration.gram = FaceGram.allocate(p.e, onRows);
    p.combine();
    return iteration;
  }

  /** Improves α on the face and finds its slopes. `again` says that the face is that of the last call. A new one is solved roughly. */
  solve(again: bool): bool {
    const p = this.p;
    const face = p.face;
    if (!again) {
      if ((p.hasSum && face.size == 0) || !this.gram.moveTo(face)) return false;
      p.tally.work += PASSES_FOR_A_FACE * 16 * p.e.entries;
      this.rounds = 0;
      this.digitsLeft = Infinity;
      this.follow();
    }
    // Once the signs agree, the rounding that earlier faces left in the residual is cleared.
    const clears = this.rounds == 1;
    if (clears) p.combine();
    if (clears || !again) this.findSlopes(face.members, face.size);
    const digits = !again ? ROUGH_DIGITS : clears ? this.missingDigits() : this.digitsLeft;
    if (this.rounds++ == MOST_ROUNDS || !this.improve(min(digits, MOST_DIGITS))) return false;
    if (!again && !p.hasSum) this.findSlopes(face.others, face.outside);
    else p.findSlopes();
    if (again) this.digitsLeft = this.missingDigits();
    else this.weigh();
    // Off the face, a slope no larger than those left on it may be nothing but the error of this solve.
    if (!this.isExact)
      addScaled(p.terms, p.terms, (INEXACT_SLOPES * this.leftover) / p.e.rounding, p.e.lengths, p.e.columns);
    this.known.copy(p.alpha, p.e.columns);
    return true;
  }

  /** Whether the last solve left nothing to gain on its face. */
  get isExact(): bool {
    return this.digitsLeft == 0;
  }

  /** Brings the residual up to date with the coefficients that went to their bounds. */
  private follow(): void {
    const p = this.p;
    addScaled(this.known, p.alpha, -1, this.known, p.e.columns);
    p.addImage(p.residual, -1, this.known);
    p.distance = p.e.measure(p.residual);
  }

  private findSlopes(chosen: Indices, count: i32): void {
    const p = this.p;
    p.slope.clear(p.e.columns);
    p.e.dot(p.slope, chosen, count, p.residual);
    p.completeSlopes();
  }

  private weigh(): void {
    this.size = this.p.size();
    this.p.weighCorrected(this.size);
  }

  /** The digits that the slopes on the face are above their rounding, and a little more; or 0. */
  private missingDigits(): f64 {
    const p = this.p;
    this.weigh();
    let most: f64 = 0;
    for (let i = 0; i < p.face.size; i++) {
      const j = p.face.members[i];
      if (abs(p.slope[j]) > most * p.terms[j]) most = abs(p.slope[j]) / p.terms[j];
    }
    return most <= p.e.rounding ? 0 : 0.5 + digitsOf(most / p.e.rounding);
  }

  private improve(digits: f64): bool {
    const p = this.p;
    const system = this.gram;
    const scratch = mark();
    const g = Vector.allocate(system.size);
    const step = Vector.allocate(system.size);
    const spread = Vector.zeros(p.e.columns);
    g.gather(p.slope, system.order, system.size);
    for (let k = 0; !p.e.hasResidual && digits > ROUGH_DIGITS && k < system.size; k++) {
      // Rows differ in their terms, and the rounding of a large one must not drown a small one.
      if (abs(g[k]) <= 0.25 * p.e.rounding * p.terms[system.order[k]]) g[k] = 0;
    }
    const converged =
      conjugateGradients(step, g, system, gapOf(p, p.alpha), digits, this.stepsPerDigit, p.tally) >= digits;
    this.leftover = norm(g, system.size) / sqrt(<f64>max(system.size, 1));
    if (converged) {
      spread.scatter(step, system.order, system.size);
      p.advance(spread);
      closeGap(p, p.alpha);
    }
    rewind(scratch);
    return converged;
  }
}
