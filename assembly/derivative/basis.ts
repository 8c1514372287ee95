import { FaceFactor } from '../face/factor';
import { Solver } from '../face/solver';
import { factorSpan } from '../geometry/span';
import { largest, norm, probe, scale } from '../linalg/vector';
import { Matrix, Vector } from '../linalg/views';
import { unknownsOf } from '../matrix/assemble';
import { allocateRecord, mark, rewind } from '../memory';
import { CLEAR_RANK, EPSILON } from '../tolerances';

/** In the search for a better basis, each pass takes generators that lie this many times nearer to the span than the last. */
const PIVOTING_STEP: f64 = 16;

/** The QR factorization of a basis for the generators of a face. */
@unmanaged
export class FaceBasis {
  private solver!: Solver;
  /** Whether the basis is the whole face. */
  private isWhole: bool;
  /** An estimate of ‖R⁻¹‖. The generators have lengths near 1. */
  condition: f64;

  /** The solver gets a factor of its own, which other solves on the matrix leave alone. */
  static of(solver: Solver): FaceBasis {
    const basis = allocateRecord<FaceBasis>();
    const p = solver.p;
    const factor = (solver.factor = FaceFactor.allocate(p.e.columns, min(p.face.size, p.e.rank)));
    factor.q = Matrix.allocate(p.e.height + <i32>p.hasSum, factor.capacity + 1);
    solver.qr.open(factor);
    if (p.hasSum) solver.qr.moveTo(Infinity); // takes no generator, but weighs the row of the sum
    basis.solver = solver;
    basis.factor();
    if (!basis.isWhole && basis.condition > PIVOTING_STEP * <f64>factor.size) basis.pivot();
    return basis;
  }

  /** Whether the basis is known to span the face, as it does if it spans everything. */
  get spansFace(): bool {
    return this.isWhole || this.solver.factor.size == this.solver.factor.q!.rows;
  }

  /** Where generators are left out as dependent, the others must stand well clear of that, or the rank is a matter of chance. */
  get hasClearRank(): bool {
    return this.isWhole || EPSILON * this.condition <= CLEAR_RANK;
  }

  /**
   * Solves the equations of the fit in place, for the unknowns of `assembleProjection`. Generators outside the basis get zero.
   * The multiplier of a sum is read off the equation of the member with the largest share in it.
   */
  solve(z: Vector): void {
    const p = this.solver.p;
    const e = p.e;
    const factor = this.solver.factor;
    const scratch = mark();
    const given = z.from(e.rows);
    const x = p.x;
    p.x = Vector.zeros(e.height);
    p.x.copy(z, e.rows);
    scale(given, -1, given, e.columns);
    p.d = largest(given, e.columns) == 0 ? null : given;
    p.total = p.hasSum ? given[e.columns] : 0;
    p.alpha.clear(e.columns);
    this.solver.qr.solve(p.alpha, false);
    if (p.hasSum) {
      const shares = e.shares!;
      let most = 0;
      for (let k = 1; k < factor.size; k++) if (shares[factor.order[k]] > shares[factor.order[most]]) most = k;
      if (factor.size > 0) e.dot(p.slope, factor.order.from(most), 1, p.residual);
      const j = factor.order[most];
      given[e.columns] = factor.size > 0 ? (p.slope[j] - given[j]) / shares[j] : 0;
    }
    scale(z, -1, p.residual, e.rows);
    given.copy(p.alpha, e.columns);
    p.x = x;
    p.d = null;
    rewind(scratch);
  }

  get unknowns(): i32 {
    return unknownsOf(this.solver.p.e);
  }

  private factor(): void {
    const factor = this.solver.factor;
    const n = this.solver.p.e.columns;
    const scratch = mark();
    this.isWhole = factorSpan(this.solver);
    const v = Vector.allocate(n);
    const image = Vector.allocate(factor.size);
    probe(v, n, 1);
    factor.forward(image, v);
    scale(image, 1 / norm(image, factor.size), image, factor.size);
    factor.backward(v, image);
    this.condition = norm(image, factor.size);
    rewind(scratch);
  }

  /** Nearly parallel generators are a poor basis even of a clear span. This begins again with those that stand out most. */
  private pivot(): void {
    const factor = this.solver.factor;
    const face = this.solver.p.face;
    factor.truncate(0);
    for (let least = 1 / PIVOTING_STEP; least * this.condition > 1; least /= PIVOTING_STEP)
      this.solver.qr.moveTo(least);
    for (let i = 0, next = factor.size; i < face.size; i++)
      if (!factor.holds[face.members[i]]) factor.order[next++] = face.members[i];
    face.members.copy(factor.order, face.size);
    this.factor();
  }
}
