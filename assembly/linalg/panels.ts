// Products with a matrix of 16-bit integers, one panel of rows at a time.
//
// A panel holds a piece of each column, side by side. Its share of a long vector is in float32, and fits in registers.

import { FAINTEST } from '../tolerances';
import { Vector } from './views';

/** The rows of a panel, and the bytes of a piece: one line of the cache. */
export const PANEL: i32 = 32;
export const PIECE: usize = 2 * PANEL;

/** The largest magnitude of an entry. */
export const LARGEST_ENTRY: f64 = 32767;

/** Integer factors whose magnitudes add up to no more than this cannot overflow a 32-bit sum of products with entries. */
const LARGEST_FACTORS: f64 = 65536;

/** Adding this to a double rounds it to an integer, which is left in its low 32 bits. The second does that to a float32. */
export const ROUNDER: f64 = 6755399441055744;
const SINGLE_ROUNDER: f32 = 12582912;

/** A close upper bound on the magnitudes in a column that is padded with zeros to whole fours. It compares only their high words. */
export function boundOf(column: Vector, rows: i32): f64 {
  let most = i32x4.splat(0);
  const end = column.from(rows);
  do {
    most = i32x4.max_u(most, i32x4.shl(v128.shuffle<f32>(column.pair(0), column.nextPair(0), 1, 3, 5, 7), 1));
  } while (changetype<usize>((column = column.from(4))) < changetype<usize>(end));
  return reinterpret<f64>((<u64>largestLane(most) + 2) << 31);
}

/**
 * Rounds factor · column to integers, and writes its pieces `stride` bytes apart, from `piece` on. It reads whole panels, and so
 * past the end of the column, and then clears the rows that are too many.
 */
export function roundColumn(piece: usize, stride: usize, factor: f64, column: Vector, rows: i32): void {
  const factors = f64x2.splat(factor);
  const rounder = f64x2.splat(ROUNDER);
  do {
    let at = piece;
    do {
      const low = roundFour(column, factors, rounder);
      v128.store(at, i16x8.narrow_i32x4_s(low, roundFour(column.from(4), factors, rounder)));
      column = column.from(8);
    } while ((at += 16) != piece + PIECE);
    piece += stride;
  } while ((rows -= PANEL) > 0);
  for (; rows < 0; rows++) store<i16>(piece - stride + PIECE + <usize>(2 * rows), 0);
}

/** The nearest integers to four entries times a factor. */
export function roundFour(x: Vector, factors: v128, rounder: v128): v128 {
  const low = f64x2.add(rounder, f64x2.mul(factors, x.pair(0)));
  return v128.shuffle<f32>(low, f64x2.add(rounder, f64x2.mul(factors, x.nextPair(0))), 0, 2, 4, 6);
}

/**
 * y ← y + Pz for `count` > 0 columns of a panel P. z has 16 bytes for every two columns: their factors, four times over. An odd
 * count is made even by one more column, whose factor must be zero.
 */
export function multiplyPanel(y: usize, panel: usize, z: usize, count: i32): void {
  let t0 = i32x4.splat(0);
  // prettier-ignore
  let t1 = t0, t2 = t0, t3 = t0, t4 = t0, t5 = t0, t6 = t0, t7 = t0;
  const end = panel + PIECE * <usize>count;
  do {
    const factors = v128.load(z);
    let left = v128.load(panel, 0);
    let right = v128.load(panel, 64);
    t0 = addLowRows(t0, factors, left, right);
    t1 = addHighRows(t1, factors, left, right);
    left = v128.load(panel, 16);
    right = v128.load(panel, 80);
    t2 = addLowRows(t2, factors, left, right);
    t3 = addHighRows(t3, factors, left, right);
    if (panel == 0) break; // never: it keeps the compiler from hoisting the later loads, which would spill the sums
    left = v128.load(panel, 32);
    right = v128.load(panel, 96);
    t4 = addLowRows(t4, factors, left, right);
    t5 = addHighRows(t5, factors, left, right);
    left = v128.load(panel, 48);
    right = v128.load(panel, 112);
    t6 = addLowRows(t6, factors, left, right);
    t7 = addHighRows(t7, factors, left, right);
    z += 16;
  } while ((panel += 2 * PIECE) < end);
  addTo(y, f32x4.convert_i32x4_s(t0));
  addTo(y + 16, f32x4.convert_i32x4_s(t1));
  addTo(y + 32, f32x4.convert_i32x4_s(t2));
  addTo(y + 48, f32x4.convert_i32x4_s(t3));
  addTo(y + 64, f32x4.convert_i32x4_s(t4));
  addTo(y + 80, f32x4.convert_i32x4_s(t5));
  addTo(y + 96, f32x4.convert_i32x4_s(t6));
  addTo(y + 112, f32x4.convert_i32x4_s(t7));
}

function addTo(at: usize, four: v128): void {
  v128.store(at, f32x4.add(v128.load(at), four));
}

/** Adds the products of neighbouring 16-bit entries to each 32-bit lane. */
export function addDots(sums: v128, a: v128, b: v128): v128 {
  return i32x4.add(sums, i32x4.dot_i16x8_s(a, b));
}

function addLowRows(sums: v128, factors: v128, a: v128, b: v128): v128 {
  return i32x4.add(sums, i32x4.dot_i16x8_s(factors, v128.shuffle<i16>(a, b, 0, 8, 1, 9, 2, 10, 3, 11)));
}

function addHighRows(sums: v128, factors: v128, a: v128, b: v128): v128 {
  return i32x4.add(sums, i32x4.dot_i16x8_s(factors, v128.shuffle<i16>(a, b, 4, 12, 5, 13, 6, 14, 7, 15)));
}

/** sums ← sums + Pᵀy for `count` > 0 columns of a panel P, with y rounded to 14 bits. Each sum is spread over four float32 lanes. */
export function dotPanel(sums: usize, panel: usize, y: usize, count: i32): void {
  let most = f32x4.splat(<f32>FAINTEST);
  for (let at: usize = 0; at < 2 * PIECE; at += 16) most = f32x4.pmax(most, f32x4.abs(v128.load(y + at)));
  const unit = f32x4.splat(reinterpret<f32>(largestLane(most)) * <f32>(8 / LARGEST_FACTORS)); // a lane adds eight products
  const factors = f32x4.div(f32x4.splat(1), unit);
  const y0 = roundEight(y, factors);
  const y1 = roundEight(y + 32, factors);
  const y2 = roundEight(y + 64, factors);
  const y3 = roundEight(y + 96, factors);
  const end = panel + PIECE * <usize>count;
  do {
    const low = i32x4.add(i32x4.dot_i16x8_s(y0, v128.load(panel, 0)), i32x4.dot_i16x8_s(y1, v128.load(panel, 16)));
    const high = i32x4.add(i32x4.dot_i16x8_s(y2, v128.load(panel, 32)), i32x4.dot_i16x8_s(y3, v128.load(panel, 48)));
    addTo(sums, f32x4.mul(unit, f32x4.convert_i32x4_s(i32x4.add(low, high))));
    sums += 16;
  } while ((panel += PIECE) != end);
}

/** The nearest integers to eight float32 entries times a factor. */
export function roundEight(y: usize, factors: v128): v128 {
  const rounder = f32x4.splat(SINGLE_ROUNDER);
  const low = i32x4.sub(f32x4.add(rounder, f32x4.mul(factors, v128.load(y))), rounder);
  return i16x8.narrow_i32x4_s(low, i32x4.sub(f32x4.add(rounder, f32x4.mul(factors, v128.load(y, 16))), rounder));
}

/** Of unsigned integers, and so too of floats that are not negative. */
function largestLane(four: v128): u32 {
  const two = i32x4.max_u(four, v128.shuffle<i32>(four, four, 2, 3, 0, 1));
  return max<u32>(i32x4.extract_lane(two, 0), i32x4.extract_lane(two, 1));
}
