import { cholesky } from '../linalg/cholesky';
import { addColumns } from '../linalg/columns';
import { solveLower } from '../linalg/substitution';
import { addScaled, dot } from '../linalg/vector';
import { Indices, Matrix, Vector } from '../linalg/views';
import { GramColumns } from '../matrix/gram-columns';
import { allocateRecord, mark, rewind } from '../memory';
import { ConeProblem } from '../problem/cone-problem';
import { closeGap, gapOf } from '../problem/sum';
import { pulse } from '../pulse';
import { ROUGH_PIVOT } from '../tolerances';
import { FaceFactor } from './factor';

/** Up to this order a factor is never updated: factoring again is as quick. */
const TINY_ORDER: i32 = 8;

/** Fewer new rows than this are added one at a time, without packing. */
const FEW_ROWS: i32 = 4;

/** Solves faces on G = EᵀE: G_II α_I = c_I − d_I − G_IJ α_J, by a factor that follows the face as it changes. */
@unmanaged
export class FaceCholesky {
  private p!: ConeProblem;
  private factor!: FaceFactor;
  private gram!: GramColumns;
  /** A generator with a smaller squared pivot does not join a face unexamined. */
  smallestPivot: f64;
  /** Whether the factor is that of a rough G. */
  isRough: bool;
  /** α off the face and zero on it, as of the last solve, and c less G times that. */
  resting!: Vector;
  private rest!: Vector;

  static of(p: ConeProblem): FaceCholesky {
    const solver = allocateRecord<FaceCholesky>();
    solver.p = p;
    solver.resting = Vector.allocate(p.e.columns);
    solver.rest = Vector.allocate(p.e.columns);
    return solver;
  }

  open(factor: FaceFactor, gram: GramColumns, smallestPivot: f64): void {
    this.factor = factor;
    this.gram = gram;
    this.isRough = gram.isRough;
    this.smallestPivot = gram.isRough ? ROUGH_PIVOT : smallestPivot;
    this.resting.clear(this.p.e.columns);
    this.rest.copy(this.p.c, this.p.e.columns);
  }

  /** Moves c, so that G gives these `products` of E with the residual at α as it stands. */
  anchor(products: Vector): void {
    const p = this.p;
    const face = p.face;
    for (let j = 0; j < face.total; j++) this.resting[j] = select(0.0, p.alpha[j], face.inside[j]);
    this.rest.copy(products, face.total);
    addColumns(this.rest, 1, this.gram.columns(face.members, face.size), face.members, face.size, p.alpha);
  }

  /** As `GramColumns.block`, with the row of a sum. */
  block(out: Matrix, left: Indices, right: Indices, lowerOnly: bool): void {
    this.gram.block(out, left, right, lowerOnly);
    const shares = this.p.e.shares;
    for (let k = 0; shares && k < out.columns; k++) {
      const column = out.column(k);
      for (let i = lowerOnly ? k : 0; i < out.rows; i++) column[i] += shares[left[i]] * shares[right[k]];
    }
  }

  /**
   * Brings the factor to the face, keeping what it can, and says whether it took every member. At a squared pivot
   * of no more than `least` it either gives up or, `skipping`, leaves that member out.
   */
  moveTo(least: f64, skipping: bool): bool {
    const factor = this.factor;
    const face = this.p.face;
    if (factor.worn || (face.size <= TINY_ORDER && !this.holdsFace())) factor.truncate(0);
    else this.removeLeavers();
    const kept = factor.size;
    if (kept == face.size) return true;
    if (face.size <= factor.capacity && (kept == 0 || face.size - kept >= FEW_ROWS)) {
      if (this.addBlock(least)) return true;
      if (!skipping) return false;
    }
    for (let i = 0; i < face.size && (skipping || face.size <= factor.capacity); i++) {
      const j = face.members[i];
      if (factor.holds[j]) continue;
      const pivot = factor.size < factor.capacity ? this.express(j) : 0;
      if (pivot > least) factor.pushRow(j, sqrt(pivot));
      else if (!skipping) break;
    }
    return factor.size == face.size;
  }

  /** Leaves the row that generator j would have in the factor's `work`, and returns its squared pivot. */
  express(j: i32): f64 {
    const factor = this.factor;
    const size = factor.size;
    pulse(8 * <f64>size * <f64>size);
    const scratch = mark();
    const alone = Indices.filled(1, j);
    const square = Matrix.allocate(1, 1);
    this.block(square, alone, alone, true);
    this.block(Matrix.view(factor.work, size, 1, 1, size), factor.order, alone, false);
    solveLower(factor.l, size, factor.work);
    const pivot = square.get(0, 0) - dot(factor.work, factor.work, size);
    rewind(scratch);
    this.p.tally.work += 2 * <f64>size * <f64>size;
    return pivot;
  }

  /** out ← the best coefficients for the factored face, with α as it is off the face. `out` may be α. */
  solve(out: Vector): void {
    const p = this.p;
    this.factor.forward(this.factor.work, this.rightSide(out));
    out.copy(this.resting, p.e.columns);
    this.complete(out, gapOf(p, this.resting));
    closeGap(p, out);
  }

  /** Returns c − d − G_{·J} α_J. It may be written to `room`, which may be α. */
  rightSide(room: Vector): Vector {
    const p = this.p;
    pulse(16 * <f64>p.face.size * <f64>p.e.columns);
    if (!p.isConic || p.isLinear) this.followResting();
    if (!p.d) return this.rest;
    addScaled(room, this.rest, -1, p.d!, p.e.columns);
    return room;
  }

  /** Finds the slopes of the α of the last solve, from G. */
  price(): void {
    const p = this.p;
    p.slope.copy(this.rest, p.e.columns);
    p.tally.work += this.gram.subtract(p.slope, p.face.members, p.face.size, p.alpha);
    p.completeSlopes();
  }

  /** step ← Newton's step on the face for the slopes as they stand: one round of iterative refinement. */
  correct(step: Vector): void {
    this.factor.forward(this.factor.work, this.p.slope);
    step.clear(this.p.e.columns);
    this.complete(step, gapOf(this.p, this.p.alpha));
  }

  private complete(out: Vector, gap: f64): void {
    const factor = this.factor;
    if (this.p.hasSum) factor.meetSum(factor.work, this.p.e.shares!, gap);
    factor.backward(out, factor.work);
    this.p.tally.work += 4 * <f64>factor.size * <f64>factor.size + 20 * <f64>this.p.e.columns;
  }

  private followResting(): void {
    const p = this.p;
    const scratch = mark();
    const moved = Indices.allocate(p.e.columns);
    const change = Vector.allocate(p.e.columns);
    let count = 0;
    for (let j = 0; j < p.e.columns; j++) {
      const value = select(0.0, p.alpha[j], p.face.inside[j]);
      if (value == this.resting[j]) continue;
      change[j] = value - this.resting[j];
      this.resting[j] = value;
      moved[count++] = j;
    }
    p.tally.work += this.gram.subtract(this.rest, moved, count, change);
    rewind(scratch);
  }

  private holdsFace(): bool {
    const factor = this.factor;
    let same = factor.size == this.p.face.size;
    for (let place = 0; same && place < factor.size; place++) same = this.p.face.inside[factor.order[place]];
    return same;
  }

  /** Deletes the rows one by one, or drops all from the first of them on, whichever costs less. */
  private removeLeavers(): void {
    const factor = this.factor;
    const inside = this.p.face.inside;
    let first = factor.size;
    let staying = 0;
    let deletionFlops: f64 = 0;
    for (let place = factor.size - 1; place >= 0; place--) {
      if (inside[factor.order[place]]) {
        staying++;
      } else {
        first = place;
        deletionFlops += <f64>(staying + 4) * <f64>(3 * staying + 2 * place + 300);
      }
    }
    if (first == factor.size) return;
    if (deletionFlops > choleskyFlops(first + staying) - choleskyFlops(first)) return factor.truncate(first);
    for (let place = factor.size - 1; place >= first; place--) if (!inside[factor.order[place]]) factor.remove(place);
    this.p.tally.work += deletionFlops;
  }

  /** Adds all members that the factor lacks, or none. They count only once their rows are whole. */
  private addBlock(least: f64): bool {
    const factor = this.factor;
    const members = this.p.face.members;
    const l = factor.l;
    const order = factor.order;
    const first = factor.size;
    const size = this.p.face.size;
    const holds = factor.holds;
    for (let i = 0, place = first; place < size; i++) {
      order[place] = members[i];
      place += <i32>!holds[members[i]];
    }
    const scratch = mark();
    const whole = l.block(0, 0, size, size);
    const corner = first > 0 ? l.block(first, first, size - first, size - first) : whole;
    if (first > 0) this.block(l.block(first, 0, size - first, first), order.from(first), order, false);
    this.block(corner, order.from(first), order.from(first), true);
    const positive = cholesky(whole, least, first);
    rewind(scratch);
    if (positive) {
      holds.copy(this.p.face.inside, this.p.face.total);
      factor.size = size;
    }
    this.p.tally.work += choleskyFlops(size) - choleskyFlops(first);
    return positive;
  }
}

/** The cost of factoring, with lower terms for gathering, packing and short loops. */
export function choleskyFlops(order: i32): f64 {
  const k = <f64>order;
  return k * (k * (k / 3 + 20) + 150);
}
