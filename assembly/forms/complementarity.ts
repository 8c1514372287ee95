// The linear complementarity problem z ≥ 0, w = Mz + q ≥ 0, zᵀw = 0, for a symmetric semidefinite M.
// With M = LLᵀ and Lb = −q, z holds the coefficients of the projection of b onto the cone of Lᵀ.

import { Flaw } from '../codes';
import { cholesky } from '../linalg/cholesky';
import { addColumns } from '../linalg/columns';
import { copyMatrix } from '../linalg/copy';
import { pivotedCholesky } from '../linalg/pivoted-cholesky';
import { multiplyAdd } from '../linalg/product';
import { exponentOf, timesPowerOfTwo } from '../linalg/scaling';
import { solveLower, solveLowerTransposed } from '../linalg/substitution';
import { addScaled, largest, norm, scale } from '../linalg/vector';
import { Flags, Indices, Matrix, Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { ASYMMETRY, dependenceBound, INDEFINITE_MARGIN } from '../tolerances';

/** The caller writes m and q, calls `reduce`, writes the coefficients to z and calls `conclude`. */
@unmanaged
export class Complementarity {
  /** Scaled so that the diagonal of M lies between 1 and 4, and the largest entry of q between 1 and 2. */
  m!: Matrix;
  q!: Vector;
  l!: Matrix;
  b!: Vector;
  rank: i32;
  z!: Vector;
  w!: Vector;
  /** Where M is not symmetric. */
  row: i32;
  column: i32;
  private free!: Flags;
  private exponents!: Indices;
  private qExponent: i32;

  static allocate(n: i32): Complementarity {
    const problem = allocateRecord<Complementarity>();
    problem.m = Matrix.view(Vector.allocate(n * n), n, n, 1, n);
    problem.l = Matrix.view(Vector.allocate(n * n), n, n, 1, n);
    problem.q = Vector.allocate(n);
    problem.b = Vector.allocate(n);
    problem.z = Vector.allocate(2 * n);
    problem.w = problem.z.from(n);
    problem.exponents = Indices.allocate(n);
    return problem;
  }

  /** Finds L, its rank and b, or what stands in the way. */
  reduce(): Flaw {
    const n = this.m.rows;
    this.equilibrate();
    if (!this.isSymmetric()) return Flaw.Asymmetric;
    const pivots = Indices.allocate(n);
    const threshold = dependenceBound(n + 4);
    this.rank = pivotedCholesky(this.l, pivots, this.m, threshold);
    if (!this.remainderIsBelow(INDEFINITE_MARGIN * threshold)) return Flaw.Indefinite;

    const rest = this.w;
    scale(rest, -1, this.q, n);
    for (let k = 0; k < this.rank; k++) {
      this.b[k] = rest[pivots[k]] / this.l.get(pivots[k], k);
      addScaled(rest, rest, -this.b[k], this.l.column(k), n);
    }
    // A direction cut off at the threshold still carries its square root's share of q.
    const allowed = sqrt(threshold) * norm(this.b, this.rank);
    for (let j = 0; j < n; j++) if (abs(rest[j]) > (this.m.get(j, j) > 0 ? allowed : 0)) return Flaw.OutOfRange;
    return Flaw.None;
  }

  /** Finds w, returns the error of z judged on M and q, and puts z and w in the user's units. */
  conclude(free: Flags, solved: bool): f64 {
    this.free = free;
    let error = this.measure();
    if (solved) error = this.refine(error);
    for (let j = 0; j < this.m.rows; j++) {
      let w = this.w[j];
      if (solved) w = this.isInside(j) ? 0 : max(w, 0);
      const z = timesPowerOfTwo(this.z[j], this.qExponent - this.exponents[j]);
      if (this.z[j] != 0 && !(isFinite(z) && z != 0)) error = 1;
      this.z[j] = z;
      this.w[j] = timesPowerOfTwo(w, this.qExponent + this.exponents[j]);
    }
    return error;
  }

  private isInside(j: i32): bool {
    return this.z[j] > 0 || this.free[j];
  }

  private equilibrate(): void {
    const m = this.m;
    const n = m.rows;
    const exponents = this.exponents;
    this.qExponent = -0x10000;
    for (let j = 0; j < n; j++) {
      exponents[j] = m.get(j, j) == 0 ? 0 : exponentOf(abs(m.get(j, j))) >> 1;
      if (this.q[j] != 0) this.qExponent = max(this.qExponent, exponentOf(abs(this.q[j])) - exponents[j]);
    }
    for (let j = 0; j < n; j++) {
      for (let i = 0; i < n; i++) m.set(i, j, timesPowerOfTwo(m.get(i, j), -exponents[i] - exponents[j]));
      this.q[j] = timesPowerOfTwo(this.q[j], -this.qExponent - exponents[j]);
    }
  }

  private isSymmetric(): bool {
    const m = this.m;
    for (this.column = 1; this.column < m.rows; this.column++) {
      for (this.row = 0; this.row < this.column; this.row++) {
        const upper = m.get(this.row, this.column);
        const size = max(abs(upper), sqrt(abs(m.get(this.row, this.row) * m.get(this.column, this.column))));
        if (abs(upper - m.get(this.column, this.row)) > ASYMMETRY * size) return false;
      }
    }
    return true;
  }

  /** Whether M − LLᵀ is small everywhere, and zero beside a zero on the diagonal of M. */
  private remainderIsBelow(bound: f64): bool {
    const n = this.m.rows;
    if (this.rank == n) return true;
    const scratch = mark();
    const l = this.l.block(0, 0, n, this.rank);
    const remainder = Matrix.allocate(n, n);
    copyMatrix(remainder, this.m);
    multiplyAdd(remainder, -1, l, l.transposed(), true);
    let small = true;
    for (let j = 0; small && j < n; j++) {
      small = this.m.get(j, j) > 0 ? largest(remainder.at(j, j), n - j) <= bound : largest(this.m.column(j), n) == 0;
    }
    rewind(scratch);
    return small;
  }

  /** The error of a projection, with ‖eⱼ‖ = √Mⱼⱼ and max |qⱼ| / ‖eⱼ‖ in place of ‖x‖. */
  private measure(): f64 {
    const n = this.m.rows;
    this.w.copy(this.q, n);
    addColumns(this.w, 1, this.m, null, n, this.z);
    let violation: f64 = 0;
    let pointSize: f64 = 0;
    let sum: f64 = 0;
    for (let j = 0; j < n; j++) {
      const length = sqrt(this.m.get(j, j));
      if (length == 0) continue;
      violation = max(violation, (this.isInside(j) ? abs(this.w[j]) : -this.w[j]) / length);
      pointSize = max(pointSize, abs(this.q[j]) / length);
      sum += abs(this.z[j]) * length;
    }
    return violation == 0 ? 0 : violation / (pointSize + sum);
  }

  /** One Newton step on the face, kept if it helps: b can be far longer than q, and its rounding with it. */
  private refine(error: f64): f64 {
    const n = this.m.rows;
    const members = Indices.allocate(n);
    const step = Vector.allocate(n);
    const before = Vector.allocate(n);
    let size = 0;
    for (let j = 0; j < n; j++) if (this.z[j] != 0) members[size++] = j;
    const block = this.l.block(0, 0, size, size);
    for (let k = 0; k < size; k++) {
      step[k] = this.w[members[k]];
      for (let i = k; i < size; i++) block.set(i, k, this.m.get(members[i], members[k]));
    }
    if (!cholesky(block, 0)) return error;
    solveLower(block, size, step);
    solveLowerTransposed(block, size, step);
    before.copy(this.z, n);
    for (let k = 0; k < size; k++) {
      const j = members[k];
      this.z[j] = max(this.z[j] - step[k], this.free[j] ? -Infinity : 0);
    }
    const refined = this.measure();
    if (refined < error) return refined;
    this.z.copy(before, n);
    return this.measure();
  }
}
