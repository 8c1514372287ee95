import { addScaled, largest, norm } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { RoughCopy } from '../matrix/rough-copy';
import { allocateRecord, mark, rewind } from '../memory';
import { ConeProblem } from '../problem/cone-problem';
import { ROUGH_ERROR } from '../tolerances';

/**
 * The last residual r₀ at which all slopes were found from E itself. At another residual r they are estimated as
 * Eᵀr₀ + Eᵀ(r − r₀), with the second product from the rough copy. So the error is in proportion to the move since r₀, and
 * not to r, which may be far longer. It lies in scratch.
 */
@unmanaged
export class Anchor {
  private p!: ConeProblem;
  private residual!: Vector;
  private products!: Vector;
  /** About the error of each slope in the last estimate. */
  error: f64;

  static of(p: ConeProblem): Anchor {
    const anchor = allocateRecord<Anchor>();
    anchor.p = p;
    anchor.residual = Vector.allocate(p.e.height);
    anchor.products = Vector.allocate(p.e.columns);
    return anchor;
  }

  /** Finds all slopes from E itself, and makes the residual r₀. */
  findSlopes(): void {
    const p = this.p;
    const e = p.e;
    const n = e.columns;
    if (largest(p.alpha, n) == 0) p.slope.copy(p.c, n);
    else e.dot(p.slope, null, n, p.residual);
    this.residual.copy(p.residual, e.height);
    this.products.copy(p.slope, n);
    this.error = 0;
    p.completeSlopes();
  }

  /** Estimates the slopes on the face, off it, or both. The rest stay those of r₀. Without a rough copy E itself serves. */
  estimateSlopes(rough: RoughCopy | null, onFace: bool, offFace: bool): void {
    const p = this.p;
    const e = p.e;
    const face = p.face;
    const slope = p.slope;
    slope.copy(this.products, face.total);
    if (rough) {
      const scratch = mark();
      const move = Vector.allocate(e.height);
      const changes = Vector.allocate(face.total);
      const first = onFace ? 0 : face.size;
      const end = offFace ? face.total : face.size;
      const roots = e.roots;
      addScaled(move, p.residual, -1, this.residual, e.height);
      rough.dot(changes, first, end, move);
      for (let k = first; k < end; k++) {
        const j = rough.order[k];
        slope[j] += changes[k] + (roots ? roots[j] * move[e.rows + j] : 0);
      }
      this.error = (ROUGH_ERROR * norm(move, e.rows)) / sqrt(<f64>e.rows);
      rewind(scratch);
    } else {
      if (onFace) e.dot(slope, face.members, face.size, p.residual);
      if (offFace) e.dot(slope, face.others, face.outside, p.residual);
    }
    p.completeSlopes();
  }
}
