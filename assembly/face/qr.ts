import { addColumns } from '../linalg/columns';
import { orthogonalize } from '../linalg/gram-schmidt';
import { addScaled, rotate, scale } from '../linalg/vector';
import { Matrix, Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { ConeProblem } from '../problem/cone-problem';
import { closeGap, gapOf, pivotOf } from '../problem/sum';
import { EPSILON, SUM_IMBALANCE } from '../tolerances';
import { FaceFactor } from './factor';

/** Solves faces by E_I = QR with a thin, orthonormal Q, updated in O(rows · |I|) as a generator enters or leaves. */
@unmanaged
export class FaceQr {
  private p!: ConeProblem;
  /** Holds Rᵀ. */
  private factor!: FaceFactor;
  private q!: Matrix;

  static of(p: ConeProblem): FaceQr {
    const qr = allocateRecord<FaceQr>();
    qr.p = p;
    return qr;
  }

  open(factor: FaceFactor): void {
    this.factor = factor;
    this.q = factor.q!;
  }

  /** Leaves the row that generator j would have in the factor's `work`, and returns its length outside the span. */
  express(j: i32): f64 {
    const e = this.p.e;
    const column = this.q.column(this.factor.size);
    e.column(column, j, 1);
    column.from(e.rows).clear(e.height - e.rows);
    if (e.roots) column[e.rows + j] = e.roots![j];
    if (e.shares) column[e.height] = this.factor.sumWeight * e.shares![j];
    return orthogonalize(column, this.factor.work, this.q, this.factor.size);
  }

  /** Appends the generator last expressed. */
  append(j: i32, outside: f64): void {
    const column = this.q.column(this.factor.size);
    scale(column, 1 / outside, column, this.q.rows);
    this.factor.pushRow(j, outside);
  }

  /**
   * Brings the factorization to the face, passing over generators with no more than `least` outside the
   * span of those before them. Returns whether it took them all.
   */
  moveTo(least: f64): bool {
    const factor = this.factor;
    const face = this.p.face;
    this.balanceSum();
    let leaving = 0;
    for (let place = 0; place < factor.size; place++) leaving += <i32>!face.inside[factor.order[place]];
    if (factor.worn || 2 * leaving > factor.size) factor.truncate(0);
    for (let place = factor.size - 1; place >= 0; place--) if (!face.inside[factor.order[place]]) this.remove(place);
    for (let i = 0; i < face.size && factor.size < factor.capacity; i++) {
      if (factor.holds[face.members[i]]) continue;
      const outside = this.express(face.members[i]);
      if (outside > least) this.append(face.members[i], outside);
    }
    return factor.size == face.size;
  }

  /** Keeps the row of a sum about as long as the shortest generator of the face. Among far longer ones it would be lost. */
  private balanceSum(): void {
    const p = this.p;
    if (!p.hasSum || p.face.size == 0) return;
    const wanted = 1 / max(p.e.shares![pivotOf(p, p.alpha, false)], EPSILON * EPSILON);
    if (max(wanted / this.factor.sumWeight, this.factor.sumWeight / wanted) <= SUM_IMBALANCE) return;
    this.factor.sumWeight = wanted;
    this.factor.truncate(0);
  }

  private remove(place: i32): void {
    const factor = this.factor;
    const q = this.q;
    const scratch = mark();
    const departing = Vector.copyOf(q.column(place), q.rows);
    factor.remove(place);
    for (let k = place + 1; k <= factor.size; k++) {
      rotate(q.column(k - 1), q.column(k), departing, factor.cosines[k], factor.sines[k], q.rows);
    }
    rewind(scratch);
  }

  /**
   * out ← the best coefficients for the factored generators, with α as it is for the others. Their residual
   * comes with them, right to working precision however short. With `refining` they are found as a step from α.
   */
  solve(out: Vector, refining: bool): void {
    const p = this.p;
    const factor = this.factor;
    const n = p.e.columns;
    const size = factor.size;
    const scratch = mark();
    const base = Vector.copyOf(p.alpha, n);
    for (let place = 0; !refining && place < size; place++) base[factor.order[place]] = 0;
    const gap = gapOf(p, base);
    p.residual.copy(p.x, p.e.height);
    p.residual[p.e.height] = this.factor.sumWeight * gap;
    p.addImage(p.residual, -1, base);

    // x = Qy + residual. The linear term and the sum hold some of y back, which returns to the residual.
    const y = Vector.allocate(size);
    const held = Vector.zeros(size);
    orthogonalize(p.residual, y, this.q, size);
    if (p.d) factor.forward(held, p.d!);
    addScaled(y, y, -1, held, size);
    if (p.hasSum) addScaled(held, held, factor.meetSum(y, p.e.shares!, gap), factor.along, size);
    if (p.d || p.hasSum) addColumns(p.residual, 1, this.q, null, size, held);
    p.distance = p.e.measure(p.residual);

    out.clear(n);
    factor.backward(out, y);
    addScaled(out, out, 1, base, n);
    closeGap(p, out);
    rewind(scratch);
    p.tally.work += 16 * <f64>size * <f64>this.q.rows;
  }
}
