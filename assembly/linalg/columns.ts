// Matrix-vector products over chosen columns of a column-major matrix.
//
// `chosen` lists `count` columns, or is null for the first `count`. The short vector is indexed by
// column, not by place in the list. Columns go four at a time, so that the long vector is read a
// quarter as often; a short last group repeats its last column.

import { mark, rewind } from '../memory';
import { LONGEST_SUM } from '../tolerances';
import { half } from './blocks';
import { addProduct, sumsOfLanes } from './vector';
import { Indices, Matrix, Vector } from './views';

function pick(chosen: Indices | null, count: i32, place: i32): i32 {
  place = min(place, count - 1);
  return chosen ? chosen[place] : place;
}

/** out[j] ← aⱼᵀx for each chosen column j. */
export function dotColumns(out: Vector, a: Matrix, chosen: Indices | null, count: i32, x: Vector): void {
  const n = a.rows;
  if (n > LONGEST_SUM) return dotHalves(out, a, chosen, count, x);
  const data = a.data;
  const across = a.across;
  for (let place = 0; place < count; place += 4) {
    // prettier-ignore
    let j0 = place, j1 = place + 1, j2 = place + 2, j3 = place + 3;
    if (chosen || j3 >= count) {
      j0 = pick(chosen, count, j0);
      j1 = pick(chosen, count, j1);
      j2 = pick(chosen, count, j2);
      j3 = pick(chosen, count, j3);
    }
    const a0 = data.from(j0 * across);
    const a1 = data.from(j1 * across);
    const a2 = data.from(j2 * across);
    const a3 = data.from(j3 * across);
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    let i = 0;
    for (; i + 3 < n; i += 4) {
      const low = x.pair(i);
      const high = x.nextPair(i);
      s0 = f64x2.add(s0, addProduct(f64x2.mul(a0.pair(i), low), a0.nextPair(i), high));
      s1 = f64x2.add(s1, addProduct(f64x2.mul(a1.pair(i), low), a1.nextPair(i), high));
      s2 = f64x2.add(s2, addProduct(f64x2.mul(a2.pair(i), low), a2.nextPair(i), high));
      s3 = f64x2.add(s3, addProduct(f64x2.mul(a3.pair(i), low), a3.nextPair(i), high));
    }
    if (n & 2) {
      s0 = addProduct(s0, a0.pair(i), x.pair(i));
      s1 = addProduct(s1, a1.pair(i), x.pair(i));
      s2 = addProduct(s2, a2.pair(i), x.pair(i));
      s3 = addProduct(s3, a3.pair(i), x.pair(i));
    }
    let front = sumsOfLanes(s0, s1);
    let back = sumsOfLanes(s2, s3);
    if (n & 1) {
      const last = f64x2.splat(x[n - 1]);
      front = addProduct(front, last, f64x2(a0[n - 1], a1[n - 1]));
      back = addProduct(back, last, f64x2(a2[n - 1], a3[n - 1]));
    }
    storeTwo(out, j0, j1, front);
    storeTwo(out, j2, j3, back);
  }
}

/** Neighbours are stored together, because a pair that was stored in halves is slow to load. */
function storeTwo(out: Vector, j: i32, k: i32, pair: v128): void {
  if (k == j + 1) return out.setPair(j, pair);
  out[j] = f64x2.extract_lane(pair, 0);
  out[k] = f64x2.extract_lane(pair, 1);
}

function dotHalves(out: Vector, a: Matrix, chosen: Indices | null, count: i32, x: Vector): void {
  const scratch = mark();
  const h = half(a.rows);
  const lower = Vector.allocate(a.columns);
  dotColumns(out, a.block(0, 0, h, a.columns), chosen, count, x);
  dotColumns(lower, a.block(h, 0, a.rows - h, a.columns), chosen, count, x.from(h));
  for (let place = 0; place < count; place++) out[pick(chosen, count, place)] += lower[pick(chosen, count, place)];
  rewind(scratch);
}

/** y ← y + sign · Σ x[j]·aⱼ over the chosen columns j. */
export function addColumns(y: Vector, sign: f64, a: Matrix, chosen: Indices | null, count: i32, x: Vector): void {
  const n = a.rows;
  for (let place = 0; place < count; place += 4) {
    const j0 = pick(chosen, count, place);
    const j1 = pick(chosen, count, place + 1);
    const j2 = pick(chosen, count, place + 2);
    const j3 = pick(chosen, count, place + 3);
    const a0 = a.column(j0);
    const a1 = a.column(j1);
    const a2 = a.column(j2);
    const a3 = a.column(j3);
    const x0 = sign * x[j0];
    const x1 = place + 1 < count ? sign * x[j1] : 0;
    const x2 = place + 2 < count ? sign * x[j2] : 0;
    const x3 = place + 3 < count ? sign * x[j3] : 0;
    const s0 = f64x2.splat(x0);
    const s1 = f64x2.splat(x1);
    const s2 = f64x2.splat(x2);
    const s3 = f64x2.splat(x3);
    let i = 0;
    for (; i + 3 < n; i += 4) {
      const low = addProduct(addProduct(y.pair(i), s0, a0.pair(i)), s1, a1.pair(i));
      const high = addProduct(addProduct(y.nextPair(i), s0, a0.nextPair(i)), s1, a1.nextPair(i));
      y.setPair(i, addProduct(addProduct(low, s2, a2.pair(i)), s3, a3.pair(i)));
      y.setPair(i + 2, addProduct(addProduct(high, s2, a2.nextPair(i)), s3, a3.nextPair(i)));
    }
    if (n & 2) {
      const low = addProduct(addProduct(y.pair(i), s0, a0.pair(i)), s1, a1.pair(i));
      y.setPair(i, addProduct(addProduct(low, s2, a2.pair(i)), s3, a3.pair(i)));
      i += 2;
    }
    if (n & 1) y[i] = y[i] + x0 * a0[i] + x1 * a1[i] + x2 * a2[i] + x3 * a3[i];
  }
}
