import { addScaled, dot, norm, multiplyEntries } from '../linalg/vector';
import { Indices, Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { SparseLdl } from '../sparse/ldl';
import { SparseMatrix } from '../sparse/matrix';
import { Supernodes } from '../sparse/supernodes';
import { multiplySymmetric } from '../sparse/symmetric';
import { EPSILON } from '../tolerances';

/** The most steps of one solve. Each stores two vectors. */
const MOST_STEPS: i32 = 10;

/** The equations (K + diagonal) · step = right side, solved with a factor whose diagonal may be a little heavier. */
@unmanaged
export class LinearSystem {
  private upper!: SparseMatrix;
  ldl!: SparseLdl;
  /** The caller writes it. An infinite entry leaves that unknown out. */
  diagonal!: Vector;
  /** Of each equation in the norm of a residual. A heavy diagonal makes a large right side, which must not hide the rest. */
  private weights!: Vector;

  static of(upper: SparseMatrix, nodes: Supernodes, signs: Vector): LinearSystem {
    const system = allocateRecord<LinearSystem>();
    system.upper = upper;
    system.ldl = SparseLdl.allocate(upper, nodes, signs);
    system.diagonal = Vector.allocate(upper.columns);
    system.weights = Vector.allocate(upper.columns);
    return system;
  }

  /** Factors K plus a diagonal that may differ a little from that of the equations. */
  factor(diagonal: Vector): void {
    const one = f64x2.splat(1);
    for (let k = 0; k < this.upper.columns; k += 2) {
      const size = f64x2.pmin(f64x2.pmax(one, f64x2.abs(this.diagonal.pair(k))), f64x2.splat(f64.MAX_VALUE));
      this.weights.setPair(k, f64x2.div(one, f64x2.sqrt(size)));
    }
    this.ldl.factor(diagonal);
  }

  /**
   * Iterative refinement, in which each correction is combined with the earlier ones for the least residual. That is
   * the generalized conjugate residual method, and it makes up for a few directions in which the factor is poor.
   * The right side is overwritten. Returns the share of it that is left, which aims for `goal`.
   */
  solve(step: Vector, residual: Vector, goal: f64): f64 {
    const n = this.upper.columns;
    const weights = this.weights;
    const scratch = mark();
    const earlier = Indices.allocate(MOST_STEPS);
    multiplyEntries(residual, residual, weights, n);
    const first = norm(residual, n);
    let left = first;
    step.clear(n);
    for (let count = 0; count < MOST_STEPS && left > goal * first; count++) {
      const correction = Vector.allocate(2 * n);
      const image = correction.from(n);
      for (let k = 0; k < n; k += 2)
        correction.setPair(k, f64x2.div(residual.pair(k), f64x2.mul(f64x2.splat(left), weights.pair(k))));
      this.ldl.solve(correction);
      this.multiply(image, correction);
      for (let k = 0; k < count; k++) {
        const other = changetype<Vector>(earlier[k]);
        addScaled(
          correction,
          correction,
          -dot(other.from(n), image, n) / dot(other.from(n), other.from(n), n),
          other,
          2 * n,
        );
      }
      // Where the equations contradict each other, the correction lies in the null space, and its image is rounding.
      const squares = dot(image, image, n);
      const isNull = !(sqrt(squares) > 4 * EPSILON * norm(correction, n));
      if (isNull && count > 0) break;
      const length = isNull ? left : dot(image, residual, n) / squares;
      addScaled(step, step, length, correction, n);
      addScaled(residual, residual, -length, image, n);
      left = norm(residual, n);
      if (isNull) break;
      earlier[count] = changetype<i32>(correction);
    }
    rewind(scratch);
    return first == 0 ? 0 : left / first;
  }

  private multiply(out: Vector, x: Vector): void {
    const diagonal = this.diagonal;
    multiplySymmetric(out, this.upper, x);
    for (let k = 0, n = this.upper.columns; k < n; k++)
      out[k] = abs(diagonal[k]) < Infinity ? this.weights[k] * (out[k] + diagonal[k] * x[k]) : 0;
  }
}
