import { copyMatrix } from '../linalg/copy';
import { exchange, lu } from '../linalg/lu';
import { solveLower, solveUpper } from '../linalg/substitution';
import { solveTriangular, Triangle } from '../linalg/triangular';
import { norm } from '../linalg/vector';
import { Indices, Matrix, Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { dependenceBound } from '../tolerances';

const PROBES: i32 = 2;

/** PE = LU for a square or tall E, and what it tells of the conditioning. */
@unmanaged
export class LuFactor {
  factors!: Matrix;
  pivots!: Indices;
  /** An estimate of ‖E⁻¹‖, or infinity for dependent generators. The solves need it finite. */
  inverseNorm: f64;

  static of(e: Matrix): LuFactor {
    const factor = allocateRecord<LuFactor>();
    factor.factors = Matrix.allocate(e.rows, e.columns);
    factor.pivots = Indices.allocate(e.columns);
    copyMatrix(factor.factors, e);
    const estimate = lu(factor.factors, factor.pivots) ? factor.probe() : Infinity;
    factor.inverseNorm = estimate * dependenceBound(e.columns) < 1 ? estimate : Infinity;
    return factor;
  }

  /**
   * For v with unrelated entries of size near 1, ‖(LU)⁻¹v‖ is close to the Frobenius norm of the
   * inverse. Small pivots alone would miss a dependence that is spread over many columns.
   */
  private probe(): f64 {
    const n = this.factors.columns;
    const scratch = mark();
    const v = Vector.allocate(n);
    let state: u32 = 1;
    let estimate: f64 = 0;
    for (let probe = 0; probe < PROBES; probe++) {
      for (let i = 0; i < n; i++) {
        state = state * 1664525 + 1013904223;
        const uniform = <f64>(<i32>state) / 0x80000000;
        v[i] = uniform + copysign(0.5, uniform);
      }
      solveLower(this.factors, n, v, true);
      solveUpper(this.factors, n, v);
      estimate = max(estimate, norm(v, n));
    }
    rewind(scratch);
    return estimate;
  }

  /** out ← E⁻¹x, for a square E. */
  solve(out: Vector, x: Vector): void {
    const n = this.factors.columns;
    out.copy(x, n);
    exchange(out, this.pivots, 0, n);
    solveLower(this.factors, n, out, true);
    solveUpper(this.factors, n, out);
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
