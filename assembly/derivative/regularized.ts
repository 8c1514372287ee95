import { Analysis } from '../kkt/analysis';
import { FACE_REGULARIZATION } from '../kkt/tolerances';
import { addScaled, norm, scale } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { SparseLdl } from '../sparse/ldl';
import { FaceMatrix } from './face-matrix';
import { TwofoldLdl } from './twofold-ldl';

/**
 * The regularizations of the columns and of the rows, in the order in which they are tried. One serves if it lies far below each
 * eigenvalue of its side but those that are only rounding. It must also lie far above those, and above the rounding of the factor,
 * which a light regularization of the other side magnifies. After the plain rungs, the factor is made in twice the precision.
 */
// prettier-ignore
const LADDER = memory.data<f64>([
  FACE_REGULARIZATION, FACE_REGULARIZATION,
  1e-13, 1e-13,
  1e-12, 1e-7,
  1e-7, 1e-12,

  1e-11, 1e-11,
  1e-11, 1e-18,
  1e-18, 1e-11,
  1e-20, 1e-20,
  1e-28, 1e-28,
]);
const RUNGS: i32 = 9;
const PLAIN_RUNGS: i32 = 4;

/** The most times that the null part of one vector is taken out. */
const MOST_REMOVALS: i32 = 12;

/** The LDLᵀ factor of a face with a little added to its diagonal, so that it exists whatever depends on what. */
@unmanaged
export class RegularizedFactor {
  private matrix!: FaceMatrix;
  private plain!: SparseLdl;
  private twofold: TwofoldLdl | null;
  /** How many rungs of the ladder have been tried. */
  private rungs: i32;
  private ofColumns: f64;

  /** It is not yet factored. */
  static allocate(matrix: FaceMatrix, analysis: Analysis): RegularizedFactor {
    const factor = allocateRecord<RegularizedFactor>();
    factor.matrix = matrix;
    factor.plain = SparseLdl.allocate(matrix.upper, analysis.nodes, analysis.signs);
    return factor;
  }

  /** Factors with the next regularization. Returns false if none is left. */
  climb(): bool {
    const matrix = this.matrix;
    if (this.rungs == PLAIN_RUNGS) this.twofold = TwofoldLdl.allocate(matrix.upper);
    if (this.rungs == (this.twofold ? RUNGS : PLAIN_RUNGS)) return false;
    this.rungs++;
    this.factor(matrix);
    return true;
  }

  /** Factors its own matrix, or one that differs in the diagonal alone. */
  factor(matrix: FaceMatrix): void {
    const rung = changetype<Vector>(LADDER).from(2 * this.rungs - 2);
    const scratch = mark();
    const shifts = Vector.allocate(matrix.size);
    this.ofColumns = rung[0];
    for (let i = 0; i < matrix.size; i++) shifts[i] = matrix.isColumn(i) ? rung[0] : -rung[1];
    if (this.twofold) {
      this.twofold!.factor(matrix.diagonal, shifts);
    } else {
      addScaled(shifts, shifts, 1, matrix.diagonal, matrix.size);
      this.plain.factor(shifts);
    }
    rewind(scratch);
  }

  get isFirmest(): bool {
    return this.rungs == 1;
  }

  solve(v: Vector): void {
    if (this.twofold) this.twofold!.solve(v);
    else this.plain.solve(v);
  }

  /**
   * Takes from the columns of v their part in the null space, until what is left of it is `negligible`. So many steps of
   * inverse iteration single out that part, but to a few digits only.
   */
  removeNullPart(v: Vector, steps: i32, negligible: f64): void {
    const n = this.matrix.size;
    const scratch = mark();
    const part = Vector.allocate(n);
    for (let round = 0, isFound = true; isFound && round < MOST_REMOVALS; round++) {
      this.matrix.select(part, v, true);
      for (let step = 0; isFound && step < steps; step++) {
        scale(part, this.ofColumns, part, n);
        this.solve(part);
        this.matrix.select(part, part, true);
        isFound = norm(part, n) > negligible;
      }
      if (isFound) addScaled(v, v, -1, part, n);
    }
    rewind(scratch);
  }
}
