// Matrix-vector products over chosen columns of a column-major matrix.
//
// `chosen` lists `count` columns, or is null for the first `count`. The short vector is indexed by
// column, not by place in the list. Columns go four at a time, so that the long vector is read a
// quarter as often; a short last group repeats its last column.

import { mark, rewind } from '../memory';
import { LONGEST_SUM } from '../tolerances';
import { half } from './blocks';
import { addProduct, sumOfLanes } from './vector';
import { Indices, Matrix, Vector } from './views';

function pick(chosen: Indices | null, count: i32, place: i32): i32 {
  place = min(place, count - 1);
  return chosen ? chosen[place] : place;
}

/** out[j] ← aⱼᵀx for each chosen column j. */
export function dotColumns(out: Vector, a: Matrix, chosen: Indices | null, count: i32, x: Vector): void {
  const n = a.rows;
  if (n > LONGEST_SUM) return dotHalves(out, a, chosen, count, x);
  for (let place = 0; place < count; place += 4) {
    const j0 = pick(chosen, count, place);
    const j1 = pick(chosen, count, place + 1);
    const j2 = pick(chosen, count, place + 2);
    const j3 = pick(chosen, count, place + 3);
    const a0 = a.column(j0);
    const a1 = a.column(j1);
    const a2 = a.column(j2);
    const a3 = a.column(j3);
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
    let t0 = sumOfLanes(s0);
    let t1 = sumOfLanes(s1);
    let t2 = sumOfLanes(s2);
    let t3 = sumOfLanes(s3);
    for (; i < n; i++) {
      t0 += a0[i] * x[i];
      t1 += a1[i] * x[i];
      t2 += a2[i] * x[i];
      t3 += a3[i] * x[i];
    }
    out[j0] = t0;
    out[j1] = t1;
    out[j2] = t2;
    out[j3] = t3;
  }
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
    for (; i < n; i++) y[i] = y[i] + x0 * a0[i] + x1 * a1[i] + x2 * a2[i] + x3 * a3[i];
  }
}
