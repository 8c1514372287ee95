// Entries of G from a 16-bit copy of E, at nearly four times the speed of doubles.
//
// The integer sums are exact, so this is the true Gram matrix of generators that are off by 1e-4. It stays semidefinite, and
// refinement against E on a face with the least singular value σ gains a factor of 1e-4 / σ a round, not 1e-4 / σ².

import { noteFastPath } from '../census';
import { FastPath } from '../codes';
import { addDots, roundFour, ROUNDER } from '../linalg/panels';
import { addProduct, sumsOfLanes } from '../linalg/vector';
import { Indices, Matrix, Vector } from '../linalg/views';
import { allocate, allocateRecord } from '../memory';
import { pulse } from '../pulse';
import { SPECK } from '../tolerances';

/** Columns are cut into runs of at most this many rows, each with its own unit. */
const LONGEST_RUN: i32 = 512;

/** The length of the entries of a run that share a lane. By Cauchy and Schwarz, the sums of two lanes then fit in 32 bits. */
const LANE_LENGTH: f64 = 32700;

/** It lies in scratch. */
@unmanaged
export class RoughGram {
  private columns: i32;
  private runs: i32;
  /** The bytes of a run of one column, and those from one to the next. */
  private bytes: usize;
  private stride: usize;
  private data: usize;
  /** What the integer 1 stands for, in each run of each column. */
  private units!: Vector;

  /** For columns that are padded with zeros to whole fours. */
  static of(a: Matrix): RoughGram {
    noteFastPath(FastPath.RoughGram);
    const g = allocateRecord<RoughGram>();
    const n = (g.columns = a.columns);
    const runs = (g.runs = (a.rows + LONGEST_RUN - 1) / LONGEST_RUN);
    const run = ((a.rows + runs - 1) / runs + 15) & -16;
    g.bytes = 2 * <usize>run;
    g.stride = g.bytes | 32; // an odd multiple, so that columns do not share sets of the cache
    g.data = (allocate(<u64>g.stride * <u64>(runs * n) + 64) + 63) & ~63;
    g.units = Vector.allocate(runs * n);
    for (let j = 0; j < n; j++) {
      pulse(8 * <f64>a.rows);
      for (let r = 0; r < runs; r++) {
        const rows = min(run, ((a.rows + 3) & -4) - r * run);
        g.units[r * n + j] = roundRun(g.data + g.stride * <usize>(r * n + j), g.bytes, a.at(r * run, j), rows);
      }
    }
    return g;
  }

  /** As `Generators.products`, with `lowerOnly`. */
  products(left: Indices, rows: i32, right: Indices, columns: i32): Matrix {
    const c = Matrix.allocate(rows, columns + 1);
    c.data.clear(c.across * c.columns--);
    const stride = this.stride;
    const last = rows - 1;
    for (let r = 0; r < this.runs; r++) {
      const data = this.data + stride * <usize>(r * this.columns);
      const units = this.units.from(r * this.columns);
      for (let i = 0; i <= last; i += 4) {
        const u0 = left[i];
        const u1 = left[min(i + 1, last)];
        const u2 = left[min(i + 2, last)];
        const u3 = left[min(i + 3, last)];
        const upper = f64x2(units[u0], units[u1]);
        const lower = f64x2(units[u2], units[u3]);
        const end = min(columns, i + 4);
        pulse(<f64>end * <f64>this.bytes);
        for (let k = 0; k < end; k += 2) {
          const v0 = right[k];
          const v1 = right[min(k + 1, columns - 1)];
          // prettier-ignore
          addTile(
            c.at(i, k), c.across, this.bytes, upper, lower, units.from(v0), units.from(v1),
            data + stride * u0, data + stride * u1, data + stride * u2, data + stride * u3,
            data + stride * v0, data + stride * v1,
          );
        }
      }
    }
    return c;
  }
}

/** Rounds `rows` entries, a multiple of four, and pads them with zeros to these bytes. Returns their unit. */
function roundRun(out: usize, bytes: usize, x: Vector, rows: i32): f64 {
  let s0 = f64x2.splat(0);
  // prettier-ignore
  let s1 = s0, s2 = s0, s3 = s0;
  for (let i = 0; i < rows; i += 8) {
    s0 = addProduct(s0, x.pair(i), x.pair(i));
    s1 = addProduct(s1, x.nextPair(i), x.nextPair(i));
    if (i + 4 == rows) break;
    s2 = addProduct(s2, x.from(4).pair(i), x.from(4).pair(i));
    s3 = addProduct(s3, x.from(4).nextPair(i), x.from(4).nextPair(i));
  }
  const most = f64x2.pmax(sumsOfLanes(s0, s1), sumsOfLanes(s2, s3));
  const unit = max(sqrt(max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1))), sqrt(SPECK)) / LANE_LENGTH;
  const factor = f64x2.splat(1 / unit);
  const rounder = f64x2.splat(ROUNDER);
  for (let i = 0; i < rows; i += 8) {
    const low = roundFour(x.from(i), factor, rounder);
    v128.store(out + 2 * <usize>i, i16x8.narrow_i32x4_s(low, roundFour(x.from(i + 4), factor, rounder)));
  }
  for (let at = <usize>(2 * max(rows, 0)); at < bytes; at += 8) store<u64>(out + at, 0);
  return unit;
}

/** Adds the 4 × 2 inner products of runs, times the units of their rows and columns. */
// prettier-ignore
function addTile(
  c: Vector, across: i32, bytes: usize, upper: v128, lower: v128, unit0: Vector, unit1: Vector,
  a0: usize, a1: usize, a2: usize, a3: usize, b0: usize, b1: usize,
): void {
  let s00 = i32x4.splat(0);
  let s10 = s00, s20 = s00, s30 = s00, s01 = s00, s11 = s00, s21 = s00, s31 = s00;
  let at: usize = 0;
  do {
    let first = v128.load(b0 + at), second = v128.load(b1 + at);
    let eight = v128.load(a0 + at);
    s00 = addDots(s00, eight, first); s01 = addDots(s01, eight, second);
    eight = v128.load(a1 + at);
    s10 = addDots(s10, eight, first); s11 = addDots(s11, eight, second);
    eight = v128.load(a2 + at);
    s20 = addDots(s20, eight, first); s21 = addDots(s21, eight, second);
    eight = v128.load(a3 + at);
    s30 = addDots(s30, eight, first); s31 = addDots(s31, eight, second);
    if (across == 0) break; // never: as in the micro-kernel, it keeps the sums in registers
    first = v128.load(b0 + at, 16); second = v128.load(b1 + at, 16);
    eight = v128.load(a0 + at, 16);
    s00 = addDots(s00, eight, first); s01 = addDots(s01, eight, second);
    eight = v128.load(a1 + at, 16);
    s10 = addDots(s10, eight, first); s11 = addDots(s11, eight, second);
    eight = v128.load(a2 + at, 16);
    s20 = addDots(s20, eight, first); s21 = addDots(s21, eight, second);
    eight = v128.load(a3 + at, 16);
    s30 = addDots(s30, eight, first); s31 = addDots(s31, eight, second);
  } while ((at += 32) != bytes);
  addSums(c, f64x2.mul(upper, unit0.twice(0)), s00, s10);
  addSums(c.from(2), f64x2.mul(lower, unit0.twice(0)), s20, s30);
  addSums(c.from(across), f64x2.mul(upper, unit1.twice(0)), s01, s11);
  addSums(c.from(across + 2), f64x2.mul(lower, unit1.twice(0)), s21, s31);
}

/** Two lanes are added as integers, and the two halves as doubles. */
function addSums(out: Vector, units: v128, a: v128, b: v128): void {
  const halves = i32x4.add(v128.shuffle<i32>(a, b, 0, 4, 1, 5), v128.shuffle<i32>(a, b, 2, 6, 3, 7));
  const high = v128.shuffle<i64>(halves, halves, 1, 1);
  out.setPair(
    0,
    addProduct(out.pair(0), units, f64x2.add(f64x2.convert_low_i32x4_s(halves), f64x2.convert_low_i32x4_s(high))),
  );
}
