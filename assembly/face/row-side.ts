import { cholesky } from '../linalg/cholesky';
import { multiplyAdd } from '../linalg/product';
import { solveLower, solveLowerTransposed } from '../linalg/substitution';
import { Indices, Matrix, Vector } from '../linalg/views';
import { Generators } from '../matrix/generators';
import { allocateRecord, mark, rewind } from '../memory';
import { SMALLEST_PIVOT } from '../tolerances';

/** Generators gathered at a time. */
const BUNDLE: i32 = 256;

/**
 * For a face with more generators than rows, and the diagonal D of a ridge:
 * (D + EᵀE)⁻¹ = D⁻¹ − D⁻¹Eᵀ(I + ED⁻¹Eᵀ)⁻¹ED⁻¹, whose inner matrix is only rows × rows.
 */
@unmanaged
export class RowSide {
  private e!: Generators;
  private l!: Matrix;
  private order!: Indices;
  private size: i32;
  private diagonal!: Vector;

  static allocate(e: Generators): RowSide {
    const side = allocateRecord<RowSide>();
    side.e = e;
    side.diagonal = Vector.allocate(e.columns);
    side.l = Matrix.allocate(e.rows, e.rows);
    return side;
  }

  /** A generator with no ridge gets a slight one, since this is only a preconditioner. False if rounding breaks the factor. */
  factor(order: Indices, size: i32): bool {
    const e = this.e;
    const l = this.l;
    const scratch = mark();
    const bundle = Matrix.allocate(l.rows, BUNDLE);
    this.order = order;
    this.size = size;
    l.clear();
    for (let i = 0; i < l.rows; i++) l.set(i, i, 1);
    for (let first = 0; first < this.size; first += BUNDLE) {
      bundle.columns = min(BUNDLE, this.size - first);
      for (let k = 0; k < bundle.columns; k++) {
        const j = order[first + k];
        const root = max(e.roots![j], sqrt(SMALLEST_PIVOT) * e.lengths[j]);
        this.diagonal[first + k] = root * root;
        e.column(bundle.column(k), j, 1 / root);
      }
      multiplyAdd(l, 1, bundle, bundle.transposed(), true);
    }
    const positive = cholesky(l, 0);
    rewind(scratch);
    return positive;
  }

  /** out ← (D + EᵀE)⁻¹x, in the order of the face. */
  solve(out: Vector, x: Vector): void {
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
    for (let k = 0; k < this.size; k++) out[k] = (x[k] - spread[order[k]]) / this.diagonal[k];
    rewind(scratch);
  }
}
