import { allocateRecord, mark, rewind } from '../memory';
import { dependenceBound } from '../tolerances';
import { exchange, lu } from './lu';
import { solveUnitLower, solveUpper } from './substitution';
import { solveTriangular, Triangle } from './triangular';
import { norm, probe } from './vector';
import { Indices, Matrix, Vector } from './views';

const PROBES: i32 = 2;

/** PE = LU for a square or tall E, and what it tells of the conditioning. */
@unmanaged
export class LuFactor {
  factors!: Matrix;
  pivots!: Indices;
  /** An estimate of ‖E⁻¹‖, or infinity for dependent generators. The solves need it finite. */
  inverseNorm: f64;

  /** E is overwritten with the factors. */
  static of(e: Matrix): LuFactor {
    const factor = allocateRecord<LuFactor>();
    factor.factors = e;
    factor.pivots = Indices.allocate(e.columns);
    const estimate = lu(factor.factors, factor.pivots) ? factor.estimate() : Infinity;
    factor.inverseNorm = estimate * dependenceBound(e.columns) < 1 ? estimate : Infinity;
    return factor;
  }

  /**
   * For v with unrelated entries of size near 1, ‖(LU)⁻¹v‖ is close to the Frobenius norm of the
   * inverse. Small pivots alone would miss a dependence that is spread over many columns.
   */
  private estimate(): f64 {
    const n = this.factors.columns;
    const scratch = mark();
    const v = Vector.allocate(n);
    let estimate: f64 = 0;
    for (let seed = 1; seed <= PROBES; seed++) {
      probe(v, n, seed);
      solveUnitLower(this.factors, n, v);
      solveUpper(this.factors, n, v);
      estimate = max(estimate, norm(v, n));
    }
    rewind(scratch);
    return estimate;
  }

  /** Fills `out` with columns of E⁻¹, from column `first` on, for a square E. */
  invert(out: Matrix, first: i32): void {
    out.clear();
    for (let j = 0; j < out.columns; j++) {
      out.set(first + j, j, 1);
      exchange(out.column(j), this.pivots, 0, out.rows);
    }
    solveTriangular(this.factors, Triangle.UnitLower, out);
    solveTriangular(this.factors, Triangle.Upper, out);
  }
}
