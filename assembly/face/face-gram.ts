import { multiplyEntries } from '../linalg/vector';
import { Indices, Vector } from '../linalg/views';
import { Generators } from '../matrix/generators';
import { RoughCopy } from '../matrix/rough-copy';
import { allocateRecord, mark, rewind } from '../memory';
import { Face } from '../problem/face';
import { RowSide } from './row-side';

/** The Gram matrix of one face as conjugate gradients see it: a product, and an approximate inverse. It lies in scratch. */
@unmanaged
export class FaceGram {
  e!: Generators;
  /** The generator at each place of a vector. */
  order!: Indices;
  size: i32;
  /** The reciprocals of the diagonal. */
  private scales!: Vector;
  /** Products are rough where there is room for this copy, which is made for the first face. */
  rough: RoughCopy | null;
  rowSide: RowSide | null;

  /** The inverse is that of the diagonal, or `onRows` a factor on the side of the rows. */
  static allocate(e: Generators, onRows: bool): FaceGram {
    const gram = allocateRecord<FaceGram>();
    gram.e = e;
    gram.scales = Vector.allocate(e.columns);
    if (onRows) gram.rowSide = RowSide.allocate(e);
    return gram;
  }

  /** False if the face has more members than can be independent, or its factor fails. */
  moveTo(face: Face): bool {
    if (face.size > this.e.rank) return false;
    if (!this.rough && !this.rowSide) this.rough = RoughCopy.of(this.e, face.members, face.size, face.others);
    const rough = this.rough;
    if (rough) rough.moveTo(face.inside, face.size);
    this.order = rough ? rough.order : face.members;
    this.size = face.size;
    for (let k = 0; k < face.size; k++)
      this.scales[k] = this.e.reciprocals[this.order[k]] * this.e.reciprocals[this.order[k]];
    return !this.rowSide || this.rowSide!.factor(this.order, this.size);
  }

  /** out ← about G_II⁻¹v. */
  precondition(out: Vector, v: Vector): void {
    if (this.rowSide) this.rowSide!.solve(out, v);
    else multiplyEntries(out, v, this.scales, this.size);
  }

  /** out ← G_II · v. The rough copy first rounds v in place, to two or three digits. */
  multiply(out: Vector, v: Vector): void {
    const e = this.e;
    const size = this.size;
    const roots = e.roots;
    if (this.rough) {
      this.rough!.curve(out, v);
      for (let k = 0; roots && k < size; k++) out[k] += roots[this.order[k]] * roots[this.order[k]] * v[k];
      return;
    }
    const scratch = mark();
    const spread = Vector.allocate(e.columns);
    const image = Vector.zeros(e.height);
    spread.scatter(v, this.order, size);
    e.addTo(image, 1, this.order, size, spread);
    e.dot(spread, this.order, size, image);
    out.gather(spread, this.order, size);
    rewind(scratch);
  }

  /** The cost of one product. */
  get flops(): f64 {
    return ((this.rough ? 1 : 8) * this.e.entries * <f64>this.size) / <f64>max(this.e.columns, 1);
  }
}
