import { addScaled, norm } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { ConeProblem } from '../problem/cone-problem';
import { closeGap, gapOf } from '../problem/sum';
import { Anchor } from './anchor';
import { conjugateGradients, digitsOf } from './conjugate-gradients';
import { FaceGram } from './face-gram';

/** While many signs are wrong, a rough α finds them as well as an exact one. This much is gained after a swap. */
const ROUGH_DIGITS: f64 = 0.8;

/** The most that one round is asked for: products with the rough copy hold no more. */
const MOST_DIGITS: f64 = 4;

/** About what a face costs beside its steps, in passes over the generators. */
const PASSES_FOR_A_FACE: f64 = 3;

/** Rounds on one face before it counts as beyond this route. */
const MOST_ROUNDS: i32 = 11;

/** Swaps wander if more than this many in a row fail to lower the record of the slopes that they leave to be solved for. */
const PATIENCE: i32 = 3;

/**
 * Solves faces by steps from the α at hand, which conjugate gradients find to a few digits. A new face gets one short step,
 * all on the rough copy. A face whose signs agree gets rounds of iterative refinement, in which the residual is corrected in
 * place with E itself, so that they converge to a proof. Of dependent generators it moves each coefficient as little as it
 * can. It lies in scratch, for the length of one stage.
 */
@unmanaged
export class FaceIteration {
  private p!: ConeProblem;
  private stepsPerDigit: f64;
  private gram!: FaceGram;
  private anchor!: Anchor;
  /** The α whose residual the projection holds. */
  private known!: Vector;
  /** The faces so far, the one that began with the smallest slopes, and the sum of their squares. */
  private faces: i32;
  private recordFace: i32;
  private record: f64;
  /** The rounds of refinement on this face. */
  private rounds: i32;
  /** The digits that the slopes on the face are above their rounding, and a little more; or 0. */
  private digitsLeft: f64;
  /** The root mean square of the slopes that the last step left on the face. */
  private leftover: f64;
  /** s as of the last solve. */
  size: f64;

  static open(p: ConeProblem, stepsPerDigit: f64, onRows: bool): FaceIteration {
    const iteration = allocateRecord<FaceIteration>();
    iteration.p = p;
    iteration.stepsPerDigit = stepsPerDigit;
    iteration.known = Vector.allocate(p.e.columns);
    iteration.gram = FaceGram.allocate(p.e, onRows);
    iteration.anchor = Anchor.of(p);
    return iteration;
  }

  /** Improves α on the face and finds its slopes. `again` says that the face is that of the last call. */
  solve(again: bool): bool {
    const p = this.p;
    if (!(again ? this.refine() : this.solveRoughly())) return false;
    // Off the face, a slope no larger than those left on it may be nothing but the error of this solve.
    if (!this.isExact) addScaled(p.terms, p.terms, this.leftover / p.e.rounding, p.e.lengths, p.e.columns);
    this.known.copy(p.alpha, p.e.columns);
    return true;
  }

  /** Whether the last solve left nothing to gain on its face. */
  get isExact(): bool {
    return this.digitsLeft == 0;
  }

  private solveRoughly(): bool {
    const p = this.p;
    const anchor = this.anchor;
    if ((p.hasSum && p.face.size == 0) || !this.gram.moveTo(p.face)) return false;
    p.tally.work += PASSES_FOR_A_FACE * 16 * p.e.entries;
    this.rounds = 0;
    this.digitsLeft = Infinity;
    // E itself is needed at the start, and whenever the steps have used up the digits of the estimates.
    if (this.leftover <= anchor.error) {
      p.combine();
      anchor.findSlopes();
    } else {
      this.follow();
      anchor.estimateSlopes(this.gram.rough, true, false);
    }
    if (this.wanders() || !this.improve(ROUGH_DIGITS, true)) return false;
    anchor.estimateSlopes(this.gram.rough, p.hasSum, true);
    this.weigh();
    return true;
  }

  /** Brings the residual up to date with the coefficients that went to their bounds. */
  private follow(): void {
    const p = this.p;
    addScaled(this.known, p.alpha, -1, this.known, p.e.columns);
    p.addImage(p.residual, -1, this.known);
  }

  /**
   * Rough solves make progress in the size of the wrong signs, and not always in their number: where x lies on or near a
   * face, each further digit shows new ones. That size is in the slopes of a face that a swap has just made. A factor on the
   * side of the rows solves faces nearly exactly, so there their number tells.
   */
  private wanders(): bool {
    const p = this.p;
    let squares: f64 = 0;
    for (let i = 0; i < p.face.size; i++) squares += p.slope[p.face.members[i]] * p.slope[p.face.members[i]];
    if (++this.faces <= 2 || squares < this.record) {
      this.record = squares;
      this.recordFace = this.faces;
    }
    return this.faces > this.recordFace + PATIENCE && !this.gram.rowSide;
  }

  private refine(): bool {
    const isFirst = this.rounds++ == 0;
    if (isFirst) {
      this.p.combine(); // this clears the errors that rough steps have left in the residual
      this.findSlopesOnFace();
    }
    // The digits are shared evenly among as few rounds as will do.
    const digits = this.digitsLeft / max(ceil(this.digitsLeft / MOST_DIGITS), 1);
    if (this.rounds == MOST_ROUNDS || !this.improve(digits, false)) return false;
    // The other slopes are wanted after the first round, which nearly always settles their signs, and after the last.
    if (!isFirst && digits < this.digitsLeft) {
      this.findSlopesOnFace();
      if (!this.isExact) return true;
    }
    this.anchor.findSlopes();
    this.countDigitsLeft();
    return true;
  }

  /** From E itself. The other slopes become zero, so that none of their signs is wrong. */
  private findSlopesOnFace(): void {
    const p = this.p;
    this.anchor.estimateSlopes(null, true, false);
    for (let i = 0; i < p.face.outside; i++) p.slope[p.face.others[i]] = 0;
    this.countDigitsLeft();
  }

  private weigh(): void {
    this.size = this.p.size();
    this.p.weighCorrected(this.size);
  }

  private countDigitsLeft(): void {
    const p = this.p;
    this.weigh();
    let most: f64 = 0;
    for (let i = 0; i < p.face.size; i++) {
      const j = p.face.members[i];
      if (abs(p.slope[j]) > most * p.terms[j]) most = abs(p.slope[j]) / p.terms[j];
    }
    this.digitsLeft = most <= p.e.rounding ? 0 : 0.3 + digitsOf(most / p.e.rounding);
  }

  /** Takes a step that gains these digits. The residual follows it `roughly`, if there is a copy for that, or by E itself. */
  private improve(digits: f64, roughly: bool): bool {
    const p = this.p;
    const system = this.gram;
    const rough = roughly ? system.rough : null;
    const scratch = mark();
    const g = Vector.allocate(system.size);
    const step = Vector.allocate(system.size);
    const spread = Vector.zeros(p.e.columns);
    g.gather(p.slope, system.order, system.size);
    for (let k = 0; !p.e.hasResidual && !roughly && k < system.size; k++) {
      // Rows differ in their terms, and the rounding of a large one must not drown a small one.
      if (abs(g[k]) <= 0.25 * p.e.rounding * p.terms[system.order[k]]) g[k] = 0;
    }
    const converged =
      conjugateGradients(step, g, system, gapOf(p, p.alpha), digits, this.stepsPerDigit, p.tally) >= digits;
    this.leftover = norm(g, system.size) / sqrt(<f64>max(system.size, 1));
    if (converged) {
      if (rough) rough.subtractImage(p.residual, step);
      spread.scatter(step, system.order, system.size);
      if (rough) {
        addScaled(p.alpha, p.alpha, 1, spread, p.e.columns);
        p.completeResidual();
      } else {
        p.advance(spread);
        closeGap(p, p.alpha);
      }
    }
    rewind(scratch);
    return converged;
  }
}
