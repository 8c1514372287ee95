import { noteFastPath } from '../census';
import { FastPath, Route } from '../codes';
import { Solver } from '../face/solver';
import { dotColumns } from '../linalg/columns';
import { copyMatrix } from '../linalg/copy';
import { addScaled, norm } from '../linalg/vector';
import { Matrix, Vector } from '../linalg/views';
import { allocateRecord, keep } from '../memory';
import { ConeProblem } from '../problem/cone-problem';
import { grade } from '../problem/error';
import { gapOf } from '../problem/sum';
import { hasClearSigns } from '../proof/optimality';
import { LIGHT_ROW } from '../tolerances';

/**
 * The projection is piecewise linear: for all points with the same face, α = H · (y, total). With a few generators
 * and many points, every face's H is found once by the solver. A swap is then two small products, with no factor.
 *
 * It serves the triangle of a tall problem, with α ≥ 0 and perhaps a sum. It answers only where the proof finds each
 * sign clear, and leaves all other points to the solver.
 */
@unmanaged
export class Pieces {
  /** Hᵀ of each face, side by side, and a view of one. A face is the bits of its members. NaN if they are nearly dependent. */
  private maps!: Matrix;
  private map!: Matrix;
  private r!: Matrix;
  private transposed!: Matrix;
  private step!: Vector;

  /** Null if the problem has other bounds or penalties. It is kept. */
  static of(solver: Solver): Pieces | null {
    const p = solver.p;
    const n = p.e.columns;
    if (p.cone.lower || p.cone.upper || p.cone.d || p.cone.ridge) return null;
    p.x.clear(p.e.rows);
    solver.open(Route.Cholesky, 0);
    const pieces = allocateRecord<Pieces>();
    pieces.maps = Matrix.allocate(n + 1, n << n);
    pieces.map = pieces.maps.block(0, 0, n + 1, n);
    pieces.r = p.e.toMatrix().block(0, 0, n, n);
    copyMatrix((pieces.transposed = Matrix.allocate(n, n)), pieces.r.transposed());
    pieces.step = Vector.allocate(n);
    for (let face = 0; face < 1 << n; face++) pieces.tabulate(solver, face);
    keep();
    return pieces;
  }

  /** Column k of H is Newton's step from α = 0 for the k-th unit point, or for a total of 1. */
  private tabulate(solver: Solver, face: i32): void {
    const p = solver.p;
    const n = p.e.columns;
    setFace(p, face);
    p.alpha.clear(n);
    const solvable = (face > 0 || !p.hasSum) && solver.factorFace(false) && solver.leastPivot >= LIGHT_ROW;
    for (let k = 0; k <= n; k++) {
      for (let j = 0; j < n; j++) p.slope[j] = k < n ? this.r.get(k, j) : 0;
      p.total = <f64>(k == n);
      if (solvable) solver.cholesky.correct(this.step);
      for (let j = 0; j < n; j++) this.maps.set(k, face * n + j, solvable ? this.step[j] : NaN);
    }
  }

  /** Swaps from the face of the last point. Returns true if that ends in an answer that is proved and evaluated. */
  solve(p: ConeProblem): bool {
    noteFastPath(FastPath.Pieces);
    const n = p.e.columns;
    const outside = p.x[n];
    let face = 0;
    for (let i = 0; i < p.face.size; i++) face |= 1 << p.face.members[i];
    let wrong = -1;
    p.x[n] = p.hasSum ? p.total : 0;
    for (let swaps = 0; swaps <= n && wrong != 0; swaps++) {
      wrong = this.wrongSigns(p, face);
      if (wrong != 0) setFace(p, (face ^= wrong));
    }
    p.x[n] = outside;
    if (wrong != 0) return false;

    p.residual[n] = gapOf(p, p.alpha);
    dotColumns(this.step, this.map, null, n, p.residual);
    p.residual[n] = outside;
    p.point[n] = 0;
    p.distance = norm(p.residual, n + 1);
    const size = p.size();
    p.weigh(size);
    if (!hasClearSigns(p, this.step, size)) return false;
    grade(p);
    return p.error <= p.e.rounding; // a map meets the sum only to the rounding of y
  }

  /** Finds α, the residual and the slopes for the face, and returns the bits of the wrong signs. */
  private wrongSigns(p: ConeProblem, face: i32): i32 {
    const n = this.r.columns;
    this.map.data = this.maps.column(face * n);
    dotColumns(p.alpha, this.map, null, n, p.x);
    dotColumns(p.point, this.transposed, null, n, p.alpha);
    addScaled(p.residual, p.x, -1, p.point, n);
    dotColumns(p.slope, this.r, null, n, p.residual);
    p.completeSlopes();
    let wrong = 0;
    for (let j = 0; j < n; j += 2) {
      const astray = 3 ^ i64x2.bitmask(f64x2.ge(p.alpha.pair(j), f64x2.splat(0)));
      const pulled = i64x2.bitmask(f64x2.gt(p.slope.pair(j), f64x2.splat(0)));
      wrong |= (astray | (pulled & ~(face >> j))) << j;
    }
    return wrong & ((1 << n) - 1);
  }
}

function setFace(p: ConeProblem, bits: i32): void {
  for (let j = 0; j < p.e.columns; j += 2) p.face.inside.setBits(j, (bits >> j) & 3);
  p.face.list();
}
