// The principal pivot transform of G, for a few generators. A pivot on k exchanges the roles of αₖ and its slope, which is the
// paper's swap of one generator for its polar partner. It is a symmetric update of rank one, so with pivots πₚ the tableau is
//
//     G − 2 · diag(members) − Σ uₚuₚᵀ / πₚ,
//
// where uₚ was the pivot's column, with 1 taken from its own entry to enter or added to leave. Only those columns are stored,
// and any other is formed when it is needed. Raising αⱼ by one lowers α on the face, and the slopes off it, by column j.
//
// There is one tableau, at a fixed address. A cold search resets it, and a warm one goes on from it if it is of the same G.

import { Most } from '../codes';
import { copySymmetric } from '../linalg/copy';
import { addProduct, sumOfLanes } from '../linalg/vector';
import { Indices, Matrix, Vector } from '../linalg/views';
import { Generators } from '../matrix/generators';
import { GramColumns } from '../matrix/gram-columns';
import { mark, rewind } from '../memory';
import { LARGEST_INVERSE } from '../tolerances';

/** The room in a vector: whole fours, with an entry for the row of a sum. */
export const WIDTH: i32 = Most.Generators + 4;

/** A stored column is followed by 1 / π and by the index of its pivot. */
const STRIDE: i32 = WIDTH + 2;
const MOST_PIVOTS: i32 = 4 * Most.Generators;
const COLUMNS: usize = memory.data(8 * STRIDE * (MOST_PIVOTS + 1), 16);

/** The face, as one bit for each generator. */
export let members: u32 = 0;

/** G − I, whose columns are padded with zeros to whole fours, and the room for the next stored column. */
let start = changetype<Matrix>(0);
let next = changetype<Vector>(COLUMNS);
/** ‖u‖² for the column that was last formed. */
let squares: f64 = 0;

/**
 * A new matrix for `moveTo`. A sum adds σσᵀ to G, as it does for a factor, and borders that with σ. No 1 is taken from that
 * corner: its pivot may be tiny, and the multiplier is not needed.
 */
export function firstTableau(e: Generators, gram: GramColumns): Matrix {
  const n = e.columns;
  const shares = e.shares;
  forgetTableau();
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
  return h;
}

/** Whoever makes a new G must call this, since that may lie where an earlier one did. */
export function forgetTableau(): void {
  members = 0;
}

/**
 * Brings the tableau of h, which is G − I for generators of lengths near 1, to a face. It leaves out members that depend on
 * the others. The row of a sum enters after the first members, and never leaves. False if that fails.
 */
export function moveTo(h: Matrix, face: u32, hasSum: bool): bool {
  // Every stored column costs each later step its share, so there may be half as many again as a new start would store.
  const stored = <i32>((changetype<usize>(next) - COLUMNS) / (8 * STRIDE)) - <i32>hasSum;
  let isAnew = h != start || !(members & face) || 2 * (stored + popcnt(members ^ face)) > 3 * popcnt(face);
  for (let bits = members & ~face; bits && !isAnew; bits &= bits - 1) isAnew = !flip(ctz(bits));
  if (isAnew) {
    start = h;
    next = changetype<Vector>(COLUMNS);
    members = 0;
  }
  for (let bits = face & ~members; bits; bits &= bits - 1) flip(ctz(bits));
  if (!hasSum || !isAnew || (members && commit(h.rows, formColumn(h.rows)[h.rows], -1))) return true;
  members = 0;
  return false;
}

/** Forms u for a pivot on j. The pivot is uⱼ + 1 to enter, and uⱼ − 1 to leave. */
export function formColumn(j: i32): Vector {
  const u = next;
  const own = start.column(j);
  let sum = f64x2.splat(0);
  const across = start.across;
  let i = 0;
  // Eight rows at a time while there are so many, since each sum must wait for its last term.
  for (; i + 4 < across; i += 8) {
    let a = own.pair(i);
    let b = own.nextPair(i);
    let c = own.pair(i + 4);
    let d = own.nextPair(i + 4);
    for (let earlier = changetype<Vector>(COLUMNS); earlier != u; earlier = earlier.from(STRIDE)) {
      const factor = f64x2.mul(earlier.twice(j), v128.load64_splat(changetype<usize>(earlier), 8 * WIDTH));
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
    for (let earlier = changetype<Vector>(COLUMNS); earlier != u; earlier = earlier.from(STRIDE)) {
      const factor = f64x2.mul(earlier.twice(j), earlier.twice(WIDTH));
      low = f64x2.sub(low, f64x2.mul(factor, earlier.pair(i)));
      high = f64x2.sub(high, f64x2.mul(factor, earlier.nextPair(i)));
    }
    u.setPair(i, low);
    u.setPair(i + 2, high);
    sum = addProduct(addProduct(sum, low, low), high, high);
  }
  squares = sumOfLanes(sum);
  return u;
}

/**
 * Pivots on the column that was last formed, whose pivot must have this sign. It refuses if the update would be larger than
 * LARGEST_INVERSE. So no entry has lost more than about half its digits, and rounding cannot pass for a pivot.
 */
export function commit(j: i32, pivot: f64, sign: f64): bool {
  if (!(squares < LARGEST_INVERSE * sign * pivot) || next == changetype<Vector>(COLUMNS).from(STRIDE * MOST_PIVOTS))
    return false;
  next[WIDTH] = 1 / pivot;
  changetype<Indices>(next.from(WIDTH + 1))[0] = j;
  next = next.from(STRIDE);
  if (j < start.rows) members ^= 1 << j;
  return true;
}

/**
 * Moves generator j to the other side, if the tableau can. An error in the pivot of a leaver reaches G times ‖u / π‖². That is
 * small unless the member carries nearly all of a sum, and then the tableau refuses.
 */
export function flip(j: i32): bool {
  const sign: f64 = (members >> j) & 1 ? -1 : 1;
  const pivot = formColumn(j)[j] + sign;
  return (sign > 0 || squares < LARGEST_INVERSE * pivot * pivot) && commit(j, pivot, sign);
}

/**
 * Turns the slopes into Newton's step on the face and, off it, the slopes after that step. With a sum, the entry after the
 * slopes is its gap. v has room for WIDTH numbers.
 */
export function transform(v: Vector): void {
  const across = start.across;
  for (let u = changetype<Vector>(COLUMNS), end = next; u != end; u = u.from(STRIDE)) {
    const factor = f64x2.mul(v.twice(changetype<Indices>(u.from(WIDTH + 1))[0]), u.twice(WIDTH));
    for (let i = 0; i < across; i += 4) {
      v.setPair(i, f64x2.sub(v.pair(i), f64x2.mul(factor, u.pair(i))));
      v.setPair(i + 2, f64x2.sub(v.nextPair(i), f64x2.mul(factor, u.nextPair(i))));
    }
  }
}

const WORK: usize = memory.data(8 * WIDTH, 16);

/** step ← Newton's step on the face, for these slopes and this gap of a sum. It is written in whole pairs. */
export function solveOnTableau(step: Vector, slope: Vector, gap: f64): void {
  const n = start.rows;
  const v = changetype<Vector>(WORK);
  for (let i = 0; i < n; i += 2) v.setPair(i, v128.and(slope.pair(i), maskOf(i)));
  v[n] = gap;
  transform(v);
  for (let i = 0; i < n; i += 2) step.setPair(i, v128.and(v.pair(i), maskOf(i)));
}

const MASKS: usize = memory.data<i64>([0, 0, -1, 0, 0, -1, -1, -1], 16);

/** All ones for those of generators i and i + 1 that are members. */
export function maskOf(i: i32): v128 {
  return v128.load(((members >> i) & 3) << 4, MASKS);
}
