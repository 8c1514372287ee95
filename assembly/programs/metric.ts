import { isIndefinite } from '../kkt/definite';
import { cholesky } from '../linalg/cholesky';
import { timesPowerOfTwo } from '../linalg/scaling';
import { solveLower, solveLowerTransposed } from '../linalg/substitution';
import { dot, multiplyEntries, probe } from '../linalg/vector';
import { Matrix, Vector } from '../linalg/views';
import { Generators } from '../matrix/generators';
import { entryOf } from '../matrix/scaling';
import { symmetrized } from '../matrix/symmetry';
import { allocateRecord, keep, mark, rewind } from '../memory';
import { EPSILON } from '../tolerances';

/** The matrix P of a program, and its factor P = LLᵀ where that is diagonal or worth having as a dense one. */
@unmanaged
export class Metric {
  private dimension: i32;
  /** P, made exactly symmetric; or null for the identity. */
  p: Generators | null;
  /** P as it was given, scaled. */
  private given: Generators | null;
  /** L, if it is dense; or the reciprocals of its diagonal, if that is all of it. Both are null for the identity. */
  l: Matrix | null;
  reciprocals: Vector | null;
  /** For a fit, the length of each column of A as a share of the longest. A short one has as little of the rounding. */
  lengths: Vector | null;
  /** Whether the program is linear. It is known once P has been examined. */
  isZero: bool;
  private isExamined: bool;

  /** For a scaled P that is symmetric to rounding, or null. */
  static of(given: Generators | null, dimension: i32): Metric {
    const metric = allocateRecord<Metric>();
    metric.dimension = dimension;
    metric.given = given;
    metric.p = given ? symmetrized(given) : null;
    metric.isExamined = !given;
    return metric;
  }

  /** Whether P is known to be positive definite, and has a factor. */
  get isFactored(): bool {
    return this.isDiagonal || this.l != null;
  }

  get isDiagonal(): bool {
    return !this.p || this.reciprocals != null;
  }

  diagonal(j: i32): f64 {
    return this.p ? entryOf(this.p!, j, j) : 1;
  }

  /** Factors P if it can, as a dense matrix only if `mayBeDense`. Returns false if P is indefinite. */
  examine(mayBeDense: bool): bool {
    if (this.isExamined) return true;
    const scratch = mark();
    if (this.factorDiagonal() || (mayBeDense && this.factorDense())) keep();
    rewind(scratch);
    this.isZero = !this.isFactored && this.p!.countEntries() == 0;
    return (this.isExamined = this.isFactored || !isIndefinite(this.given!));
  }

  /** Takes the factor of a definite matrix that acts as P does wherever the equations of the program hold. */
  adopt(l: Matrix): void {
    this.l = l;
    this.isExamined = true;
  }

  /** v ← L⁻¹v, or L⁻ᵀv. */
  solve(v: Vector, transposed: bool): void {
    if (this.reciprocals) multiplyEntries(v, v, this.reciprocals!, this.dimension);
    else if (this.l && transposed) solveLowerTransposed(this.l!, this.dimension, v);
    else if (this.l) solveLower(this.l!, this.dimension, v);
  }

  private factorDiagonal(): bool {
    const n = this.dimension;
    const ones = Vector.filled(n, 1);
    const reciprocals = Vector.allocate(n);
    for (let j = 0; j < n; j++) {
      const entry = this.diagonal(j);
      if (!(entry > 0 && this.given!.dotMagnitudes(j, ones) == entryOf(this.given!, j, j))) return false;
      reciprocals[j] = 1 / sqrt(entry);
    }
    this.reciprocals = reciprocals;
    return true;
  }

  private factorDense(): bool {
    const n = this.dimension;
    const l = this.given!.toMatrix();
    const units = Vector.allocate(n);
    if (!cholesky(l, 0) || isSingular(l, units)) return false;
    for (let j = 0; j < n; j++) units[j] = timesPowerOfTwo(1, this.given!.exponents[j]);
    for (let j = 0; j < n; j++) multiplyEntries(l.at(j, j), l.at(j, j), units.from(j), n - j);
    this.l = l;
    return true;
  }
}

/** Rounding can leave a singular matrix with positive pivots. Inverse iteration finds its smallest eigenvalue. */
function isSingular(l: Matrix, v: Vector): bool {
  const n = l.rows;
  probe(v, n, 1);
  solveLower(l, n, v);
  const before = dot(v, v, n);
  solveLowerTransposed(l, n, v);
  return !(before / dot(v, v, n) > 4 * EPSILON * sqrt(<f64>n));
}
