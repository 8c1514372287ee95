import { cholesky } from '../linalg/cholesky';
import { addColumns, dotColumns } from '../linalg/columns';
import { solveLower, solveLowerTransposed } from '../linalg/substitution';
import { Indices, Matrix, Vector } from '../linalg/views';
import { allocateRecord, hasRoom, mark, rewind } from '../memory';
import { Generators } from '../problem/generators';
import { SparseGram } from '../problem/sparse-gram';
import { SparseCholesky } from '../sparse/cholesky';

/**
 * Puts back the dense rows Uᵀ that were left out of a sparse factor of M. With W = M⁻¹U,
 * (M + UUᵀ)⁻¹ = M⁻¹ − W(I + UᵀW)⁻¹Wᵀ, for one more solve with the factor for each row.
 */
@unmanaged
export class DenseRows {
  private u!: Matrix;
  private w!: Matrix;
  private l!: Matrix;

  /** Null if there are none, or no room. Conjugate gradients then take a step or two more for each. */
  static of(e: Generators, gram: SparseGram, order: Indices, size: i32): DenseRows | null {
    const count = gram.denseRows;
    if (count == 0 || !hasRoom(16 * <f64>count * <f64>size)) return null;
    const rows = allocateRecord<DenseRows>();
    rows.u = Matrix.allocate(size, count);
    rows.w = Matrix.allocate(size, count);
    rows.l = Matrix.allocate(count, count);
    const scratch = mark();
    const unit = Vector.zeros(e.height);
    const row = Vector.allocate(e.columns);
    for (let k = 0; k < count; k++) {
      unit[gram.denseRowList[k]] = 1;
      e.dot(row, order, size, unit);
      rows.u.column(k).gather(row, order, size);
      unit[gram.denseRowList[k]] = 0;
    }
    rewind(scratch);
    return rows;
  }

  factor(sparse: SparseCholesky): bool {
    const u = this.u;
    for (let k = 0; k < u.columns; k++) {
      this.w.column(k).copy(u.column(k), u.rows);
      sparse.solve(this.w.column(k));
      dotColumns(this.l.column(k), u, null, u.columns, this.w.column(k));
      this.l.at(k, k)[0] += 1;
    }
    return cholesky(this.l, 0);
  }

  /** Turns z = M⁻¹g into (M + UUᵀ)⁻¹g. */
  correct(z: Vector): void {
    const count = this.u.columns;
    const scratch = mark();
    const y = Vector.allocate(count);
    dotColumns(y, this.u, null, count, z);
    solveLower(this.l, count, y);
    solveLowerTransposed(this.l, count, y);
    addColumns(z, -1, this.w, null, count, y);
    rewind(scratch);
  }
}
