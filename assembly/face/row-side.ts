import { cholesky } from '../linalg/cholesky';
import { multiplyAdd } from '../linalg/product';
import { solveLower, solveLowerTransposed } from '../linalg/substitution';
import { Indices, Matrix, Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { Generators } from '../problem/generators';

/** Generators gathered at a time. */
const BUNDLE: i32 = 256;

/**
 * For a face with more generators than rows, and a positive diagonal D such as a ridge:
 * (D + EᵀE)⁻¹ = D⁻¹ − D⁻¹Eᵀ(I + ED⁻¹Eᵀ)⁻¹ED⁻¹, whose inner matrix is only rows × rows.
 */
@unmanaged
export class RowSide {
  private e!: Generators;
  private l!: Matrix;
  private order!: Indices;
  private size: i32;
  private diagonal!: Vector;

  static allocate(e: Generators, order: Indices, size: i32): RowSide {
    const side = allocateRecord<RowSide>();
    side.e = e;
    side.order = order;
    side.size = size;
    side.l = Matrix.allocate(e.rows, e.rows);
    return side;
  }

  /** D is in the order of the face, and must outlast the solves. */
  factor(diagonal: Vector): bool {
    const l = this.l;
    const scratch = mark();
    const bundle = Matrix.allocate(l.rows, BUNDLE);
    this.diagonal = diagonal;
    l.clear();
    for (let i = 0; i < l.rows; i++) l.set(i, i, 1);
    for (let first = 0; first < this.size; first += BUNDLE) {
      bundle.columns = min(BUNDLE, this.size - first);
      for (let k = 0; k < bundle.columns; k++) {
        this.e.column(bundle.column(k), this.order[first + k], 1 / sqrt(diagonal[first + k]));
      }
      multiplyAdd(l, 1, bundle, bundle.transposed(), true);
    }
    const positive = cholesky(l, 0);
    rewind(scratch);
    return positive;
  }

  /** x ← (D + EᵀE)⁻¹x, in the order of the face. */
  solve(x: Vector): void {
    const e = this.e;
    const order = this.order;
    const scratch = mark();
    const spread = Vector.allocate(e.columns);
    const image = Vector.zeros(e.height);
    for (let k = 0; k < this.size; k++) spread[order[k]] = x[k] / this.diagonal[k];
    e.addTo(image, 1, order, this.size, spread);
    image.from(e.rows).clear(e.height - e.rows);
    solveLower(this.l, e.rows, image);
    solveLowerTransposed(this.l, e.rows, image);
    e.dot(spread, order, this.size, image);
    for (let k = 0; k < this.size; k++) x[k] = (x[k] - spread[order[k]]) / this.diagonal[k];
    rewind(scratch);
  }
}
