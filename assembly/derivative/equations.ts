import { Analysis } from '../kkt/analysis';
import { exponentOf, timesPowerOfTwo } from '../linalg/scaling';
import { addScaled, largest, multiplyEntries, norm, probe } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { allocateRecord, copyRecord, mark, rewind } from '../memory';
import { DERIVATIVE_ERROR, DERIVATIVE_REFINED, DISAGREEMENT, EPSILON, PROBE_GOAL } from '../tolerances';
import { FaceBasis } from './basis';
import { FaceMatrix } from './face-matrix';
import { minres } from './minres';
import { RegularizedFactor } from './regularized';

/** Vectors depend on each other if they cancel to this share of their terms. */
const DEPENDENCE: f64 = DISAGREEMENT * EPSILON;

/** The most rounds of refinement, with a factor and without. The probe gets half of them. */
const MOST_ROUNDS: i32 = 32;
const MOST_ITERATED_ROUNDS: i32 = 6;

/** A round without a factor aims to leave this share of the residual, in at most so many steps of so many flops an entry. */
const ROUND_GOAL: f64 = 1e-7;
const MOST_STEPS: i32 = 2000;
const STEP_WORK: f64 = 40;

/**
 * The equations (K + diagonal) · z = b of a face, prepared for many right sides. They are solved by iterative refinement, on
 * residuals in twice the precision, around an approximate inverse: QR, a regularized factor or MINRES.
 *
 * A small residual proves nothing, and nor does a small correction: in a direction where the inverse is far too small, both
 * are tiny while z is wholly wrong. So the inverse is first tried on a problem whose answer is known. From a random z,
 * refinement with b = 0 must leave nothing but a null vector. How fast it does so bounds the share of any error that a round
 * leaves, and with that the last correction bounds the error of z.
 *
 * Rows may depend on each other. Where the columns leave z undetermined, the map from b to z is still symmetric.
 */
@unmanaged
export class FaceEquations {
  private matrix!: FaceMatrix;
  /** With neither, the inverse is MINRES. */
  private basis: FaceBasis | null;
  private factor: RegularizedFactor | null;
  /** Whether the inverse has passed the probe. If not, nothing is solved. */
  isSound: bool;
  /** The most of an error that one round leaves. */
  private contraction: f64;
  /** Whether the factor must take a null part out of the columns. */
  private isSingular: bool;

  /**
   * The inverse is that of the basis, if there is one. Otherwise a factor is made where that is cheaper than iteration, or if it
   * `mustFactor`. Without `needsColumns`, their null part may stay in z.
   */
  static of(matrix: FaceMatrix, basis: FaceBasis | null, mustFactor: bool, needsColumns: bool): FaceEquations {
    const equations = allocateRecord<FaceEquations>();
    const iteration = STEP_WORK * MOST_STEPS * <f64>(matrix.upper.entries + matrix.size);
    const analysis: Analysis | null = basis ? null : matrix.analyse(mustFactor ? Infinity : iteration);
    equations.matrix = matrix;
    equations.basis = basis;
    if (analysis) {
      const factor = (equations.factor = RegularizedFactor.allocate(matrix, analysis));
      while (!equations.isSound && factor.climb()) {
        equations.isSound =
          equations.passesProbe(needsColumns, DEPENDENCE) ||
          (equations.passesProbe(needsColumns, DERIVATIVE_ERROR) && equations.hasClearRows());
      }
    } else {
      equations.isSound = (!basis || basis.hasClearRank) && equations.passesProbe(false, DEPENDENCE);
    }
    return equations;
  }

  /**
   * Overwrites b, which has `length` entries, with z. That is zero but for the members. The error of each unknown counts
   * in its `units`, which are at most 1, and 0 if it is not wanted. Returns whether that is within DERIVATIVE_ERROR of the largest
   * unknown in such units, or of `floor`.
   *
   * Refinement makes z right beside its largest entries, which may be those with the smallest units. What such a z leaves of b is
   * then solved for in turn.
   */
  solve(b: Vector, length: i32, units: Vector, floor: f64): bool {
    if (!this.isSound) return false;
    const matrix = this.matrix;
    const n = matrix.size;
    const scratch = mark();
    const right = Vector.allocate(n);
    const weights = Vector.allocate(n);
    const part = Vector.allocate(n);
    const z = Vector.zeros(n);
    right.gather(b, matrix.members, n);
    weights.gather(units, matrix.members, n);
    let isRight: bool;
    for (let last = Infinity; ;) {
      const error = this.refine(part, right, weights);
      addScaled(z, z, 1, part, n);
      multiplyEntries(b, z, weights, n);
      isRight = error <= DERIVATIVE_ERROR * max(floor, largest(b, n));
      if (isRight || !(error < last / 2)) break;
      matrix.findResidual(right, part, right);
      last = error;
    }
    b.clear(length);
    b.scatter(z, matrix.members, n);
    rewind(scratch);
    return isRight;
  }

  /** Finds z, and returns a bound on the error of those unknowns that have a weight. The right side loses its null part. */
  private refine(z: Vector, right: Vector, weights: Vector): f64 {
    const n = this.matrix.size;
    const least = largest(right, n);
    z.clear(n);
    if (least == 0) return 0;
    const scratch = mark();
    this.removeNullPart(right, least);
    const step = Vector.copyOf(right, n);
    const goal = this.isIterated ? DERIVATIVE_ERROR / 2 : DERIVATIVE_REFINED;
    let size = least;
    let error = Infinity;
    for (let round = 0, last = Infinity; round < this.mostRounds; round++) {
      this.invert(step, round > 0 ? this.matrix.findResidual(step, z, right) : 0);
      this.removeNullPart(step, size);
      addScaled(z, z, 1, step, n);
      size = max(least, largestOf(z, weights, n));
      const change = largestOf(step, weights, n);
      const hasStalled = change >= last / 2;
      if (round > 0) error = hasStalled ? change : change * max(this.contraction, change / last);
      if (error <= (hasStalled ? DERIVATIVE_ERROR : goal) * size) break;
      last = change;
    }
    rewind(scratch);
    return max(error, DERIVATIVE_REFINED * size);
  }

  /**
   * The probe has a part of about 1 in every direction, so its length bounds what is left of the slowest. Rows that it
   * leaves must cancel to `rowShare` of their terms.
   */
  private passesProbe(needsColumns: bool, rowShare: f64): bool {
    const matrix = this.matrix;
    const n = matrix.size;
    const scratch = mark();
    const z = Vector.allocate(n);
    const step = Vector.allocate(n);
    let passes = false;
    probe(z, n, 1);
    for (let rounds = 1, last = Infinity; rounds <= this.mostRounds / 2; rounds++) {
      const terms = matrix.findResidual(step, z, null);
      const left = norm(step, n);
      if (this.factor && rounds > 3 && !(left < last / 2)) break;
      last = left;
      this.invert(step, terms);
      addScaled(z, z, 1, step, n);
      matrix.select(step, z, false);
      const hasRows = !(norm(step, n) <= PROBE_GOAL);
      matrix.select(step, z, true);
      const length = norm(step, n);
      const hasColumns = !(length <= PROBE_GOAL);
      if (hasRows || hasColumns) {
        if (
          rounds == 1 ||
          (hasRows && !matrix.annuls(z, false, rowShare)) ||
          (hasColumns && !matrix.annuls(z, true, DEPENDENCE))
        )
          continue;
      }
      this.contraction = rootOf(min(max(norm(z, n), EPSILON), PROBE_GOAL), rounds);
      this.isSingular = needsColumns && hasColumns;
      this.removeNullPart(step, length);
      passes = !this.isSingular || norm(step, n) <= DERIVATIVE_ERROR * length;
      break;
    }
    rewind(scratch);
    return passes;
  }

  /**
   * An ill-conditioned H magnifies the rounding of dependent rows, so that they seem to cancel less than they do. This probes
   * them beside H + I, which does not.
   */
  private hasClearRows(): bool {
    const scratch = mark();
    const twin = copyRecord(this);
    twin.matrix = this.matrix.stiffened();
    this.factor!.factor(twin.matrix);
    const isClear = twin.passesProbe(false, DEPENDENCE);
    this.factor!.factor(this.matrix);
    rewind(scratch);
    return isClear;
  }

  /** Overwrites a residual, whose terms have this length, with the correction that it asks for. */
  private invert(v: Vector, terms: f64): void {
    const matrix = this.matrix;
    const n = matrix.size;
    const scratch = mark();
    if (this.factor) {
      this.factor!.solve(v);
    } else if (this.basis) {
      const whole = Vector.zeros(this.basis!.unknowns);
      whole.scatter(v, matrix.members, n);
      this.basis!.solve(whole);
      v.gather(whole, matrix.members, n);
    } else if (largest(v, n) > 0) {
      // Dependent equations may disagree by their rounding, which no iteration can remove.
      const goal = max(ROUND_GOAL, (EPSILON * terms) / norm(v, n));
      minres(v, matrix.upper, matrix.diagonal, Vector.copyOf(v, n), goal, MOST_STEPS);
    }
    rewind(scratch);
  }

  /** What is left of that part is lost in the rounding of numbers of this size. */
  private removeNullPart(v: Vector, size: f64): void {
    if (!this.isSingular) return;
    let steps = 0;
    for (let left: f64 = 1; left > DERIVATIVE_ERROR; left *= this.contraction) steps++;
    this.factor!.removeNullPart(v, steps, DERIVATIVE_REFINED * size);
  }

  /** Whether the face is so well conditioned that the first inverse served, if that was not QR. */
  get isPlain(): bool {
    return !this.factor || this.factor!.isFirmest;
  }

  private get isIterated(): bool {
    return !this.factor && !this.basis;
  }

  private get mostRounds(): i32 {
    return this.isIterated ? MOST_ITERATED_ROUNDS : MOST_ROUNDS;
  }
}

/** A power of two that is at least this root of a share. */
function rootOf(share: f64, degree: i32): f64 {
  return timesPowerOfTwo(1, (exponentOf(share) + 1) / degree);
}

/** The largest of the entries that have a weight, or NaN if there is one. */
function largestOf(v: Vector, weights: Vector, n: i32): f64 {
  let most: f64 = 0;
  for (let i = 0; i < n; i++) if (weights[i] > 0) most = max(most, abs(v[i]));
  return most;
}
