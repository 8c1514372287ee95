import { Route } from '../codes';
import { Solver } from '../face/solver';
import { dotColumns } from '../linalg/columns';
import { copyMatrix } from '../linalg/copy';
import { timesPowerOfTwo } from '../linalg/scaling';
import { Matrix, Vector } from '../linalg/views';
import { allocateRecord } from '../memory';
import { SHORT_RESIDUAL } from '../tolerances';

/**
 * The projection is piecewise linear: for all points with the same face, α = H · (y, total). With a few generators
 * and many points, every face's H is found once by the solver. A swap is then two small products, with no factor.
 *
 * It serves the triangle of a tall problem, with α ≥ 0 and perhaps a sum. It answers only where each sign is clear,
 * by the test of `isClear` in proof/optimality.ts, and leaves all other points to the solver.
 */
@unmanaged
export class Pieces {
  private solver!: Solver;
  /** Hᵀ of each face, side by side, and a view of one. A face is the bits of its members. NaN if they are dependent. */
  private maps!: Matrix;
  private map!: Matrix;
  private face: i32;
  private r!: Matrix;
  private transposed!: Matrix;
  /** σ, or zeros. */
  private shares!: Vector;
  private alpha!: Vector;
  private residual!: Vector;
  private slope!: Vector;
  private step!: Vector;
  private multiplier: f64;
  private leverage: f64;
  /** Of the last answer. The distance is in the user's units. */
  distance: f64;
  error: f64;

  /** Null if the problem has other bounds or penalties. The caller keeps it. */
  static of(solver: Solver): Pieces | null {
    const p = solver.p;
    const n = p.e.columns;
    if (p.cone.lower || p.cone.upper || p.cone.d || p.cone.ridge) return null;
    solver.open(Route.Cholesky, 0);
    const pieces = allocateRecord<Pieces>();
    pieces.solver = solver;
    pieces.maps = Matrix.allocate(n + 1, n << n);
    pieces.map = pieces.maps.block(0, 0, n + 1, n);
    pieces.face = (1 << n) - 1;
    pieces.r = p.e.toMatrix().block(0, 0, n, n);
    copyMatrix((pieces.transposed = Matrix.allocate(n, n)), pieces.r.transposed());
    pieces.shares = p.hasSum ? p.e.shares! : Vector.zeros(n);
    pieces.alpha = Vector.allocate(n);
    pieces.residual = Vector.allocate(n + 1);
    pieces.slope = Vector.allocate(n);
    pieces.step = Vector.allocate(n);
    for (let face = 0; face < 1 << n; face++) pieces.tabulate(face);
    return pieces;
  }

  /** Column k of H is Newton's step from α = 0 for the k-th unit point, or for a total of 1. */
  private tabulate(face: i32): void {
    const p = this.solver.p;
    const n = p.e.columns;
    for (let j = 0; j < n; j++) p.face.inside[j] = <bool>((face >> j) & 1);
    p.face.list();
    p.alpha.clear(n);
    const solvable = (face > 0 || !p.hasSum) && this.solver.factorFace(false);
    for (let k = 0; k <= n; k++) {
      for (let j = 0; j < n; j++) p.slope[j] = k < n ? this.r.get(k, j) : 0;
      p.total = <f64>(k == n);
      if (solvable) this.solver.cholesky!.correct(this.step);
      for (let j = 0; j < n; j++) this.maps.set(k, face * n + j, solvable ? this.step[j] : NaN);
    }
  }

  /** Writes the coefficients of the reduced point 2^exponent · y in the user's units, or returns false. */
  solve(out: Vector, y: Vector, exponent: i32): bool {
    const p = this.solver.p;
    const n = p.e.columns;
    const outside = y[n];
    const total = p.hasSum ? timesPowerOfTwo(p.cone.sum, p.cone.sumExponent - exponent) : 0;
    let wrong = -1;
    y[n] = total;
    for (let swaps = 0; swaps <= n && wrong != 0; swaps++) this.face ^= wrong = this.wrongSigns(y);
    y[n] = outside;
    if (wrong != 0 || !this.isClear(y, total)) return false;
    for (let j = 0; j < n; j++) {
      out[j] = timesPowerOfTwo(this.alpha[j], exponent - p.e.exponents[j]) + 0.0;
      if (this.alpha[j] > 0 && !(out[j] >= f64.MIN_NORMAL_VALUE && out[j] < Infinity)) return false;
    }
    this.distance = timesPowerOfTwo(this.distance, exponent);
    return this.distance < Infinity;
  }

  /** Finds α, the residual and the slopes for the face, and returns the bits of the wrong signs. */
  private wrongSigns(y: Vector): i32 {
    const n = this.r.columns;
    const alpha = this.alpha;
    const residual = this.residual;
    const slope = this.slope;
    this.map.data = this.maps.column(this.face * n);
    dotColumns(alpha, this.map, null, n, y);
    dotColumns(residual, this.transposed, null, n, alpha);
    for (let i = 0; i < n; i++) residual[i] = y[i] - residual[i];
    dotColumns(slope, this.r, null, n, residual);
    if (this.solver.p.hasSum) this.subtractMultiplier();
    let wrong = 0;
    for (let j = 0; j < n; j++) wrong |= ((<i32>!(alpha[j] >= 0)) | ((<i32>(slope[j] > 0)) & ~(this.face >> j))) << j;
    return wrong;
  }

  private subtractMultiplier(): void {
    const n = this.r.columns;
    const reciprocals = this.solver.p.e.reciprocals;
    let along: f64 = 0;
    let squares: f64 = 0;
    for (let j = 0; j < n; j++) {
      const unit = <f64>((this.face >> j) & 1) * this.shares[j] * reciprocals[j];
      along += unit * this.slope[j] * reciprocals[j];
      squares += unit * unit;
    }
    this.multiplier = along / squares;
    this.leverage = 1 / sqrt(squares);
    for (let j = 0; j < n; j++) this.slope[j] -= this.multiplier * this.shares[j];
  }

  /** Whether a step of refinement would be rounding, and change no sign. Finds the distance and the error. */
  private isClear(y: Vector, total: f64): bool {
    const e = this.solver.p.e;
    const n = e.columns;
    const alpha = this.alpha;
    const slope = this.slope;
    let squares = y[n] * y[n];
    let left = squares;
    let size: f64 = 0;
    let gap = total;
    for (let j = 0; j < n; j++) {
      squares += y[j] * y[j];
      left += this.residual[j] * this.residual[j];
      size += alpha[j] * e.lengths[j];
      gap -= alpha[j] * this.shares[j];
    }
    size += sqrt(squares);
    this.distance = sqrt(left);
    this.residual[n] = gap;
    dotColumns(this.step, this.map, null, n, this.residual);

    const ofSum = abs(this.multiplier) + size * this.leverage;
    let error = gap == 0 ? 0 : abs(gap) / (2 * abs(total));
    let clear = error <= e.rounding && this.distance >= SHORT_RESIDUAL * size;
    let move: f64 = 0;
    for (let j = 0; j < n; j++) {
      const isMember = <bool>((this.face >> j) & 1);
      const relative = slope[j] / (size * e.lengths[j] + ofSum * this.shares[j]);
      clear = <bool>((<i32>clear) & (<i32>select(alpha[j] > abs(this.step[j]), relative <= -2 * e.rounding, isMember)));
      error = max(error, select(abs(relative), 0, isMember));
      move += this.step[j] * slope[j];
    }
    this.error = error;
    return clear && sqrt(abs(move)) <= e.rounding * size;
  }
}
