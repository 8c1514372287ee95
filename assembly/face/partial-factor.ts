// The Cholesky factor of a face, with further rows for a few candidates. For the Gram matrix of all those generators it is
//
//     Z = [L; B],   with LLᵀ = G_II and BLᵀ = G_CI.
//
// So each candidate knows its part outside the span of the face, and the slope that it will have once the face is solved. A
// generator enters by one more column of Z, and leaves by plane rotations. As in any factor, a sum adds σσᵀ to G.

import { addColumns } from '../linalg/columns';
import { solveLower, solveLowerTransposed } from '../linalg/substitution';
import { addProduct, addScaled, dot, scale } from '../linalg/vector';
import { Indices, Matrix, Vector } from '../linalg/views';
import { GramColumns } from '../matrix/gram-columns';
import { allocateRecord, mark, rewind } from '../memory';
import { ConeProblem } from '../problem/cone-problem';
import { pulse } from '../pulse';
import { SMALLEST_PIVOT } from '../tolerances';
import { FaceFactor } from './factor';

/** Each generator has a slot. The members come first, in the order of L. It lies in scratch. */
@unmanaged
export class PartialFactor {
  private p!: ConeProblem;
  private gram!: GramColumns;
  generators!: Indices;
  /** The members, and all slots. */
  size: i32;
  count: i32;
  private z!: Matrix;
  /** A view of B. */
  private below!: Matrix;
  /** L⁻¹ times the slopes of the members, and after them the slopes of the candidates less B times that. */
  slopes!: Vector;
  /** The same for σ, or zeros. */
  shares!: Vector;
  /** For a candidate, the square of its part outside the span of the face. */
  outside!: Vector;
  /** For a candidate, 1 if its coefficient cannot rise, −1 if it cannot fall, and else 0. */
  barred!: Vector;
  private work!: Vector;

  /** It starts from the members of `factor`. There is room for `capacity` members in `slots` slots. */
  static of(p: ConeProblem, gram: GramColumns, factor: FaceFactor, capacity: i32, slots: i32): PartialFactor {
    const set = allocateRecord<PartialFactor>();
    const size = (set.size = set.count = factor.size);
    set.p = p;
    set.gram = gram;
    set.generators = Indices.allocate(slots);
    set.z = Matrix.allocate(slots + 1, capacity);
    set.below = set.z.block(0, 0, slots, capacity);
    set.slopes = Vector.allocate(slots + 1);
    set.shares = Vector.zeros(slots + 1);
    set.outside = Vector.allocate(slots + 1);
    set.barred = Vector.allocate(slots + 1);
    set.work = Vector.allocate(capacity);
    for (let k = 0; k < size; k++) {
      set.generators[k] = factor.order[k];
      set.z.at(k, k).copy(factor.l.at(k, k), size - k);
    }
    if (p.hasSum) factor.forward(set.shares, p.e.shares!);
    return set;
  }

  /** Makes L the factor of the face. */
  writeTo(factor: FaceFactor): void {
    factor.truncate(0);
    for (let k = 0; k < this.size; k++) {
      factor.l.at(k, k).copy(this.z.at(k, k), this.size - k);
      factor.push(this.generators[k]);
    }
  }

  /** Dismisses the candidates, and takes the slopes of the members from the problem. */
  takeSlopes(): void {
    this.slopes.gather(this.p.slope, this.generators, (this.count = this.size));
    solveLower(this.z, this.size, this.slopes);
  }

  /** Takes from all slopes the multiple of σ that makes Newton's step keep the sum, and returns it. */
  level(): f64 {
    const shares = this.shares;
    const multiplier = dot(shares, this.slopes, this.size) / dot(shares, shares, this.size);
    addScaled(this.slopes, this.slopes, -multiplier, shares, this.count);
    return multiplier;
  }

  /** step ← Newton's step on the face, by slot. */
  solve(step: Vector): void {
    step.copy(this.slopes, this.size);
    solveLowerTransposed(this.z, this.size, step);
  }

  /** Notes that α has taken this share of that step. */
  advance(share: f64): void {
    scale(this.slopes, 1 - share, this.slopes, this.size);
  }

  /** Takes in the candidates that the caller has listed after the members, up to slot `count`, with the problem's slopes. */
  takeCandidates(count: i32): void {
    const p = this.p;
    const size = this.size;
    const generators = this.generators;
    const lengths = p.e.lengths;
    for (let slot = size; slot < count; slot++) {
      const j = generators[slot];
      this.slopes[slot] = p.slope[j];
      this.outside[slot] = lengths[j] * lengths[j];
      this.noteBound(slot);
    }
    if (p.hasSum) this.shares.from(size).gather(p.e.shares!, generators.from(size), count - size);
    this.count = count;
    this.slopes[count] = this.shares[count] = this.outside[count] = this.barred[count] = 0;
    if (size == 0) return;
    const scratch = mark();
    this.gram.block(this.z.block(size, 0, count - size, size), this.generators.from(size), this.generators, false);
    rewind(scratch);
    for (let place = 0; place < size; place++) this.eliminate(place);
  }

  /** Makes a candidate the last member. One that depends on the face gets the smallest pivot, so its step is long. */
  admit(slot: i32): void {
    const z = this.z;
    const place = this.size++;
    for (let k = 0; k < place; k++) exchange(z.column(k), place, slot);
    this.exchangeSlots(place, slot);
    exchange(this.slopes, place, slot);
    exchange(this.shares, place, slot);
    exchange(this.outside, place, slot);
    exchange(this.barred, place, slot);
    const root = sqrt(max(this.outside[place], SMALLEST_PIVOT));
    z.set(place, place, root);
    this.slopes[place] /= root;
    this.shares[place] /= root;
    const candidates = this.generators.from(this.size);
    this.gram.partOfColumn(z.at(this.size, place), this.generators[place], candidates, this.count - this.size);
    this.eliminate(place);
  }

  /** Makes a member the first candidate. Rotations move its column of Z to the end, and that is given back to the candidates. */
  drop(place: i32): void {
    const z = this.z;
    const count = this.count;
    const size = --this.size;
    this.report(8 * (size - place) * (count - place));
    for (let k = 0; k <= size; k++) {
      const column = z.column(k);
      const entry = k <= place ? column[place] : 0;
      const first = max(place, k - 1);
      column.from(first).copy(column.from(first + 1), size - first);
      column[size] = entry;
    }
    for (let k = place; k < size; k++) {
      const left = z.column(k);
      const right = z.column(k + 1);
      const inverse = 1 / sqrt(left[k] * left[k] + right[k] * right[k]);
      const cosine = f64x2.splat(left[k] * inverse);
      const sine = f64x2.splat(right[k] * inverse);
      for (let i = k; i < count; i += 2) {
        const a = left.pair(i);
        const b = right.pair(i);
        left.setPair(i, addProduct(f64x2.mul(cosine, a), sine, b));
        right.setPair(i, f64x2.sub(f64x2.mul(cosine, b), f64x2.mul(sine, a)));
      }
      rotateNeighbours(this.slopes.from(k), cosine, sine);
      rotateNeighbours(this.shares.from(k), cosine, sine);
      this.exchangeSlots(k, k + 1);
    }
    const slope = this.slopes[size];
    const share = this.shares[size];
    this.slopes[size] = this.shares[size] = this.outside[size] = 0;
    this.addColumn(z.column(size), 1, 1, slope, share);
    this.noteBound(size);
  }

  private noteBound(slot: i32): void {
    const p = this.p;
    const j = this.generators[slot];
    this.barred[slot] = <f64>(<i32>(p.alpha[j] >= p.upper[j]) - <i32>(p.alpha[j] <= p.lower[j]));
  }

  private exchangeSlots(a: i32, b: i32): void {
    const j = this.generators[a];
    this.generators[a] = this.generators[b];
    this.generators[b] = j;
  }

  /** Turns the entries of G that lie below the members in this column into those of B, and takes them from the candidates. */
  private eliminate(place: i32): void {
    const z = this.z;
    const size = this.size;
    const column = z.column(place);
    const shares = this.p.e.shares;
    if (shares) {
      const own = shares[this.generators[place]];
      for (let i = size; i < this.count; i++) column[i] += own * shares[this.generators[i]];
    }
    for (let k = 0; k < place; k++) this.work[k] = z.column(k)[place];
    this.below.rows = this.count - size;
    this.below.data = z.data.from(size);
    addColumns(column.from(size), -1, this.below, null, place, this.work);
    column[this.count] = 0;
    this.addColumn(column, 1 / column[place], -1, this.slopes[place], this.shares[place]);
    this.report(4 * (place + 4) * this.below.rows);
  }

  /** Scales a column of B, and gives the candidates its part in their slopes, shares and squares, with this sign. */
  private addColumn(column: Vector, factor: f64, sign: f64, slope: f64, share: f64): void {
    const slopes = this.slopes;
    const outside = this.outside;
    const size = this.size;
    const count = this.count;
    for (let i = size; i < count; i += 2) {
      const entries = f64x2.mul(column.pair(i), f64x2.splat(factor));
      const signed = f64x2.mul(entries, f64x2.splat(sign));
      column.setPair(i, entries);
      slopes.setPair(i, addProduct(slopes.pair(i), f64x2.splat(slope), signed));
      outside.setPair(i, addProduct(outside.pair(i), entries, signed));
    }
    const shares = this.shares.from(size);
    if (this.p.hasSum) addScaled(shares, shares, sign * share, column.from(size), count - size);
  }

  private report(flops: f64): void {
    this.p.tally.work += flops;
    pulse(flops);
  }
}

function exchange(v: Vector, a: i32, b: i32): void {
  const entry = v[a];
  v[a] = v[b];
  v[b] = entry;
}

/** Rotates the first two entries. */
function rotateNeighbours(v: Vector, cosine: v128, sine: v128): void {
  const c = f64x2.extract_lane(cosine, 0);
  const s = f64x2.extract_lane(sine, 0);
  const first = v[0];
  v[0] = c * first + s * v[1];
  v[1] = c * v[1] - s * first;
}
