// The principal pivot transform of G, for a few generators. A pivot on k exchanges the roles of αₖ and its slope, which is the
// paper's swap of one generator for its polar partner. It is a symmetric update of rank one, so with pivots πₚ the tableau is
//
//     G − 2 · diag(members) − Σ uₚuₚᵀ / πₚ,
//
// where uₚ was the pivot's column, with 1 taken from its own entry to enter or added to leave. Only those columns are stored,
// and any other is formed when it is needed. Raising αⱼ by one lowers α on the face, and the slopes off it, by column j.

import { Most } from '../codes';
import { copySymmetric } from '../linalg/copy';
import { addProduct, sumOfLanes } from '../linalg/vector';
import { Indices, Matrix, Vector } from '../linalg/views';
import { Generators } from '../matrix/generators';
import { GramColumns } from '../matrix/gram-columns';
import { allocateRecord, mark, rewind } from '../memory';
import { LARGEST_INVERSE } from '../tolerances';

/** The room in a vector: whole fours, with an entry for the row of a sum. */
export const TABLEAU_WIDTH: i32 = Most.Generators + 4;

/** Before each stored column lie 1 / π and the index of its pivot. */
const RECIPROCAL: i32 = -2;
const INDEX: i32 = -1;

const WORK = changetype<Vector>(memory.data(8 * TABLEAU_WIDTH, 16));
const MASKS: usize = memory.data<i64>([0, 0, -1, 0, 0, -1, -1, -1], 16);

/** The pivots that can be stored, for each generator. */
const MOST_PIVOTS: i32 = 4;

/** It belongs to one matrix, as a factor does. A cold search starts it anew, and a warm one goes on from its face. */
@unmanaged
export class Tableau {
  /** G − I, whose columns are padded with zeros to whole fours. */
  h!: Matrix;
  /** The face, as one bit for each generator. */
  members: u32;
  /** The stored columns, `stride` numbers apart: the first, the room for the next, and the last room. */
  private first!: Vector;
  private next!: Vector;
  private last!: Vector;
  private stride: i32;
  /** ‖u‖² for the column that was last formed. */
  private squares: f64;

  /** For generators of lengths near 1. */
  static on(h: Matrix): Tableau {
    const tableau = allocateRecord<Tableau>();
    const stride = (tableau.stride = h.across + 2);
    const most = MOST_PIVOTS * (h.rows + 2);
    tableau.h = h;
    tableau.first = tableau.next = Vector.allocate(stride * (most + 1)).from(2);
    tableau.last = tableau.first.from(stride * most);
    return tableau;
  }

  /**
   * A sum adds σσᵀ to G, as it does for a factor, and borders that with σ. No 1 is taken from that corner: its pivot may be
   * tiny, and the multiplier is not needed.
   */
  static of(e: Generators, gram: GramColumns): Tableau {
    const n = e.columns;
    const shares = e.shares;
    const h = Matrix.allocate(n + <i32>(shares != null), n + 1);
    const scratch = mark();
    const all = Indices.range(n);
    const lower = Matrix.allocate(n, n + 1);
    lower.data.clear(lower.across * (n + 1));
    h.data.clear(h.across * (n + 1));
    lower.columns = h.rows = n;
    gram.block(lower, all, all, true);
    copySymmetric(h, lower);
    for (let j = 0; shares && j < n; j++) {
      for (let i = 0; i < n; i++) h.at(i, j)[0] += shares[i] * shares[j];
      h.set(n, j, shares[j]);
      h.set(j, n, shares[j]);
    }
    for (let j = 0; j < n; j++) h.at(j, j)[0] -= 1;
    rewind(scratch);
    return Tableau.on(h);
  }

  /** Goes back to the empty face. */
  clear(): void {
    this.next = this.first;
    this.members = 0;
  }

  /**
   * Brings the tableau to a face, but leaves out members that depend on the others. The row of a sum enters after the first
   * members, and never leaves. False if that fails.
   */
  moveTo(face: u32, hasSum: bool): bool {
    // Every stored column costs each later step its share, so there may be half as many again as a new start would store.
    const changes = popcnt(this.members ^ face);
    const bytes = <i32>(changetype<usize>(this.next) - changetype<usize>(this.first));
    let isAnew = !(this.members & face) || 2 * (bytes / (8 * this.stride) - <i32>hasSum + changes) > 3 * popcnt(face);
    for (let bits = this.members & ~face; bits && !isAnew; bits &= bits - 1) isAnew = !this.flip(ctz(bits));
    if (isAnew) this.clear();
    for (let bits = face & ~this.members; bits; bits &= bits - 1) this.flip(ctz(bits));
    const n = this.h.rows;
    if (!hasSum || !isAnew || (this.members && this.commit(n, this.formColumn(n)[n], -1))) return true;
    this.clear();
    return false;
  }

  /** Forms u for a pivot on j. The pivot is uⱼ + 1 to enter, and uⱼ − 1 to leave. */
  formColumn(j: i32): Vector {
    const first = this.first;
    const u = this.next;
    const own = this.h.column(j);
    const across = this.h.across;
    const stride = this.stride;
    let sum = f64x2.splat(0);
    let i = 0;
    // Eight rows at a time while there are so many, since each sum must wait for its last term.
    for (; i + 4 < across; i += 8) {
      let a = own.pair(i);
      let b = own.nextPair(i);
      let c = own.pair(i + 4);
      let d = own.nextPair(i + 4);
      for (let earlier = first; earlier != u; earlier = earlier.from(stride)) {
        const factor = f64x2.mul(earlier.twice(j), earlier.twice(RECIPROCAL));
        const rows = changetype<usize>(earlier.from(i));
        a = f64x2.sub(a, f64x2.mul(factor, v128.load(rows)));
        b = f64x2.sub(b, f64x2.mul(factor, v128.load(rows, 16)));
        c = f64x2.sub(c, f64x2.mul(factor, v128.load(rows, 32)));
        d = f64x2.sub(d, f64x2.mul(factor, v128.load(rows, 48)));
      }
      u.setPair(i, a);
      u.setPair(i + 2, b);
      u.setPair(i + 4, c);
      u.setPair(i + 6, d);
      sum = f64x2.add(sum, f64x2.add(addProduct(f64x2.mul(a, a), b, b), addProduct(f64x2.mul(c, c), d, d)));
    }
    if (i < across) {
      let low = own.pair(i);
      let high = own.nextPair(i);
      for (let earlier = first; earlier != u; earlier = earlier.from(stride)) {
        const factor = f64x2.mul(earlier.twice(j), earlier.twice(RECIPROCAL));
        low = f64x2.sub(low, f64x2.mul(factor, earlier.pair(i)));
        high = f64x2.sub(high, f64x2.mul(factor, earlier.nextPair(i)));
      }
      u.setPair(i, low);
      u.setPair(i + 2, high);
      sum = addProduct(addProduct(sum, low, low), high, high);
    }
    this.squares = sumOfLanes(sum);
    return u;
  }

  /**
   * Pivots on the column that was last formed, whose pivot must have this sign. It refuses if the update would be larger than
   * LARGEST_INVERSE. So no entry has lost more than about half its digits, and rounding cannot pass for a pivot.
   */
  @inline
  commit(j: i32, pivot: f64, sign: f64): bool {
    const u = this.next;
    if (!(this.squares < LARGEST_INVERSE * sign * pivot) || u == this.last) return false;
    u[RECIPROCAL] = 1 / pivot;
    changetype<Indices>(u.from(INDEX))[0] = j;
    this.next = u.from(this.stride);
    if (j < this.h.rows) this.members ^= 1 << j;
    return true;
  }

  /**
   * Moves generator j to the other side, if the tableau can. An error in the pivot of a leaver reaches G times ‖u / π‖². That is
   * small unless the member carries nearly all of a sum, and then the tableau refuses.
   */
  flip(j: i32): bool {
    const sign: f64 = (this.members >> j) & 1 ? -1 : 1;
    const pivot = this.formColumn(j)[j] + sign;
    return (sign > 0 || this.squares < LARGEST_INVERSE * pivot * pivot) && this.commit(j, pivot, sign);
  }

  /**
   * Turns the slopes into Newton's step on the face and, off it, the slopes after that step. With a sum, the entry after the
   * slopes is its gap. v has room for TABLEAU_WIDTH numbers.
   */
  transform(v: Vector): void {
    const across = this.h.across;
    for (let u = this.first, end = this.next; u != end; u = u.from(across + 2)) {
      const factor = f64x2.mul(v.twice(changetype<Indices>(u.from(INDEX))[0]), u.twice(RECIPROCAL));
      for (let i = 0; i < across; i += 4) {
        v.setPair(i, f64x2.sub(v.pair(i), f64x2.mul(factor, u.pair(i))));
        v.setPair(i + 2, f64x2.sub(v.nextPair(i), f64x2.mul(factor, u.nextPair(i))));
      }
    }
  }

  /** step ← Newton's step on the face, for these slopes and this gap of a sum. It is written in whole pairs. */
  solve(step: Vector, slope: Vector, gap: f64): void {
    const n = this.h.rows;
    const members = this.members;
    for (let i = 0; i < n; i += 2) WORK.setPair(i, v128.and(slope.pair(i), maskOf(members, i)));
    WORK[n] = gap;
    this.transform(WORK);
    for (let i = 0; i < n; i += 2) step.setPair(i, v128.and(WORK.pair(i), maskOf(members, i)));
  }
}

/** All ones for those of generators i and i + 1 that are among the members. */
export function maskOf(members: u32, i: i32): v128 {
  return v128.load(((members >> i) & 3) << 4, MASKS);
}
