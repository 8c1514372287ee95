import { multiplyEntries } from '../linalg/vector';
import { Indices, Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { Face } from '../problem/face';
import { Generators } from '../problem/generators';
import { RoughFace } from '../problem/rough-face';
import { RoughSparseFace } from '../problem/rough-sparse-face';
import { SparseGram } from '../problem/sparse-gram';
import { SparseCholesky } from '../sparse/cholesky';
import { upperPart } from '../sparse/symmetric';
import { STEADYING_RIDGE } from '../tolerances';
import { DenseRows } from './dense-rows';
import { RowSide } from './row-side';

/** A steadying ridge that rounding defeats is made this many times heavier. */
const HEAVIER: f64 = 1000;

/**
 * The matrix G_II + shift of one face as conjugate gradients see it: a product, and an approximate
 * inverse. That is a sparse Cholesky factor, a factor of the rows' side, or just the diagonal.
 * Vectors are in the order of `order`. It all lies in scratch.
 */
@unmanaged
export class FaceSystem {
  e!: Generators;
  order!: Indices;
  size: i32;
  /** The reciprocals of the diagonal. */
  scales!: Vector;
  private shift: Vector | null;
  private added!: Vector;
  private rough: RoughFace | null;
  private roughSparse: RoughSparseFace | null;
  private gram: SparseGram | null;
  private sparse: SparseCholesky | null;
  private denseRows: DenseRows | null;
  private rowSide: RowSide | null;

  /** Preconditioned by its diagonal. Its products are in float32 if it is given `rough`. */
  static plain(e: Generators, face: Face, rough: RoughFace | null): FaceSystem {
    const system = allocateRecord<FaceSystem>();
    system.e = e;
    system.size = face.size;
    system.scales = Vector.allocate(face.size);
    system.added = Vector.allocate(face.size);
    system.rough = rough;
    system.order = rough ? rough.order : face.members;
    if (rough) rough.moveTo(face);
    return system;
  }

  /** The same for sparse generators. */
  static roughlySparse(e: Generators, face: Face): FaceSystem {
    const system = FaceSystem.plain(e, face, null);
    system.roughSparse = RoughSparseFace.of(e.sparse!, face);
    return system;
  }

  static onRows(e: Generators, face: Face): FaceSystem {
    const system = FaceSystem.plain(e, face, null);
    system.rowSide = RowSide.allocate(e, face.members, face.size);
    return system;
  }

  /** The face inherits the order of all generators, and is analysed anew: its factor may be far smaller. */
  static onSparseGram(e: Generators, face: Face, gram: SparseGram): FaceSystem {
    const system = FaceSystem.plain(e, face, null);
    const kept = Indices.allocate(face.size);
    system.order = Indices.allocate(face.size);
    for (let place = 0, k = 0; k < face.size; place++) {
      kept[k] = place;
      system.order[k] = gram.order[place];
      k += <i32>face.inside[gram.order[place]];
    }
    system.gram = gram;
    system.sparse = SparseCholesky.analyse(face.outside == 0 ? gram.upper! : upperPart(gram.upper!, kept, face.size));
    system.denseRows = DenseRows.of(e, gram, system.order, face.size);
    return system;
  }

  get isFactored(): bool {
    return this.sparse != null || this.rowSide != null;
  }

  /** Prepares the inverse. The shift, if any, must outlast the solves. */
  factor(shift: Vector | null): void {
    const e = this.e;
    const gram = this.gram;
    this.shift = shift;
    for (let ridge = STEADYING_RIDGE; ridge < HEAVIER; ridge *= HEAVIER) {
      for (let k = 0; k < this.size; k++) {
        const j = this.order[k];
        const square = e.lengths[j] > 0 ? e.lengths[j] * e.lengths[j] : 1;
        const extra = shift ? shift[k] : 0;
        const root = e.roots ? e.roots![j] : 0;
        const factored = gram ? gram.diagonal[j] + root * root : square;
        this.scales[k] = 1 / (square + extra);
        this.added[k] = extra + root * root + (factored > 0 ? ridge * factored : square);
      }
      if (this.tryFactor()) return;
    }
    this.sparse = null;
    this.rowSide = null;
  }

  private tryFactor(): bool {
    const sparse = this.sparse;
    if (sparse) return sparse.factor(this.added) && (!this.denseRows || this.denseRows!.factor(sparse));
    return !this.rowSide || this.rowSide!.factor(this.added);
  }

  /** out ← about (G_II + shift)⁻¹v. */
  precondition(out: Vector, v: Vector): void {
    if (!this.isFactored) return multiplyEntries(out, v, this.scales, this.size);
    out.copy(v, this.size);
    if (!this.sparse) return this.rowSide!.solve(out);
    this.sparse!.solve(out);
    if (this.denseRows) this.denseRows!.correct(out);
  }

  /** out ← (G_II + shift)·v. */
  curve(out: Vector, v: Vector): void {
    const e = this.e;
    const size = this.size;
    const roots = e.roots;
    const shift = this.shift;
    if (this.rough || this.roughSparse) {
      if (this.rough) this.rough!.curve(out, v);
      else this.roughSparse!.curve(out, v);
      for (let k = 0; roots && k < size; k++) out[k] += roots[this.order[k]] * roots[this.order[k]] * v[k];
    } else {
      const scratch = mark();
      const spread = Vector.allocate(e.columns);
      const image = Vector.zeros(e.height);
      spread.scatter(v, this.order, size);
      e.addTo(image, 1, this.order, size, spread);
      e.dot(spread, this.order, size, image);
      out.gather(spread, this.order, size);
      rewind(scratch);
    }
    for (let k = 0; shift && k < size; k++) out[k] += shift[k] * v[k];
  }

  /** The cost of `factor`. */
  get factorFlops(): f64 {
    const rows = <f64>this.e.rows;
    return this.sparse ? this.sparse!.flops : this.rowSide ? rows * rows * <f64>this.size : 0;
  }

  /** The cost of one product. */
  get flops(): f64 {
    const e = this.e;
    return ((e.isSparse ? 32 : this.rough ? 2 : 8) * e.entries * <f64>this.size) / <f64>max(e.columns, 1);
  }
}
