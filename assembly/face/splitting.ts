// A first face by Douglas and Rachford's splitting (ADMM), for many points on one matrix. For unit generators a step is
//
//     z = clamp(s),   s ← s + γ · (q + ρH(2z − s) − z),   with H = (G + ρI)⁻¹ and q = H(c − d).
//
// s tends to α on the face, and off it to the bound plus slope / ρ. With ρ near the mean slope over the mean coefficient, some
// twenty steps find nearly all signs, whatever the condition number. Only signs are wanted, so the steps are in float32 and their
// products in 16-bit integers. With a sum, H is the inverse on the plane σᵀα = 0, and q makes up the total.

import { noteFastPath } from '../census';
import { FastPath } from '../codes';
import { invertDefinite } from '../linalg/cholesky';
import { addColumns } from '../linalg/columns';
import { copyMatrix } from '../linalg/copy';
import { addDots, roundEight, ROUNDER } from '../linalg/panels';
import { addScaled, dot, multiplyEntries, scale } from '../linalg/vector';
import { Indices, Matrix, Vector } from '../linalg/views';
import { Generators } from '../matrix/generators';
import { GramColumns } from '../matrix/gram-columns';
import { allocateRecord, mark, rewind } from '../memory';
import { ConeProblem } from '../problem/cone-problem';
import { pulse } from '../pulse';
import { FAINTEST } from '../tolerances';

/** γ. */
const RELAXATION: f32 = 1.8;

/** The steps end after the first number, or once the second have changed no sign. */
const MOST_STEPS: i32 = 40;
const CALM_STEPS: i32 = 5;

/** The rows of ρH whose sums fit in registers. */
const PANEL: i32 = 16;

/** The length of a vector in integers, and the most of a row of ρH. By Cauchy and Schwarz, their product fits in 32 bits. */
const LENGTH: f32 = 32000;

@unmanaged
export class Splitting {
  private n: i32;
  /** n, rounded up to whole panels. */
  private order: i32;
  private shift: f64;
  /** What makes each generator a unit one. */
  private reciprocals!: Vector;
  private h!: Matrix;
  /** ρH in integers, a panel of rows at a time. In a panel, the entries of two columns alternate. */
  private panels: usize;
  /** What a total of 1 adds to q. */
  private ofTotal!: Vector;

  /** It lies in scratch until kept. Null if ρ is lost in the rounding of G. */
  static of(e: Generators, gram: GramColumns, shift: f64): Splitting | null {
    const n = e.columns;
    const reciprocals = e.reciprocals;
    const splitting = Splitting.allocate(n, shift, reciprocals);
    const h = splitting.h;
    const scratch = mark();
    const all = Indices.range(n);
    const shifted = Matrix.allocate(n, n);
    gram.block(shifted, all, all, true);
    for (let j = 0; j < n; j++) {
      for (let i = j; i < n; i++) shifted.at(i, j)[0] *= reciprocals[i] * reciprocals[j];
      shifted.at(j, j)[0] += shift;
    }
    if (!invertDefinite(h, shifted, shift / 2)) return null;
    if (e.shares) splitting.update(e.shares!, 0, 1);
    splitting.round();
    rewind(scratch);
    return splitting;
  }

  private static allocate(n: i32, shift: f64, reciprocals: Vector): Splitting {
    const splitting = allocateRecord<Splitting>();
    const order = (splitting.order = (n + PANEL - 1) & -PANEL);
    splitting.n = n;
    splitting.shift = shift;
    splitting.reciprocals = reciprocals;
    splitting.h = Matrix.allocate(n, n);
    splitting.ofTotal = Vector.zeros(n);
    splitting.panels = singles((order * order) / 2);
    return splitting;
  }

  /** The same for E without some rows, which are the columns of `removed`. It lies in scratch. */
  withoutRows(removed: Matrix): Splitting {
    const splitting = Splitting.allocate(this.n, this.shift, this.reciprocals);
    copyMatrix(splitting.h, this.h);
    splitting.ofTotal.copy(this.ofTotal, this.n);
    for (let k = 0; k < removed.columns; k++) splitting.update(removed.column(k), -1, 0);
    splitting.round();
    return splitting;
  }

  /**
   * Sherman and Morrison's update for a row of E with the weight 1 / `softness`, whose entry of x is this multiple of the
   * total. A softness of 0 makes the row an equation, and one of −1 takes it out.
   */
  private update(row: Vector, softness: f64, target: f64): void {
    const n = this.n;
    const h = this.h;
    const scratch = mark();
    const unitRow = Vector.allocate(n);
    const image = Vector.zeros(n);
    pulse(8 * <f64>n * <f64>n);
    multiplyEntries(unitRow, row, this.reciprocals, n);
    addColumns(image, 1, h, null, n, unitRow);
    const inverse = 1 / (softness + dot(unitRow, image, n));
    addScaled(this.ofTotal, this.ofTotal, (target - dot(unitRow, this.ofTotal, n)) * inverse, image, n);
    for (let j = 0; j < n; j++) addScaled(h.column(j), h.column(j), -image[j] * inverse, image, n);
    rewind(scratch);
  }

  /** Writes the panels. */
  private round(): void {
    const factor = <f64>LENGTH * this.shift;
    for (let j = 0, n = this.n; j < n; j++) {
      const column = this.h.column(j);
      const first = this.panels + 2 * <usize>(PANEL * (j & -2) + (j & 1));
      for (let i = 0, order = this.order; i < n; i++) {
        const place = (i & -PANEL) * order + 2 * (i & (PANEL - 1));
        store<i16>(first + 2 * <usize>place, <i32>reinterpret<i64>(ROUNDER + factor * column[i]));
      }
    }
  }

  /** Sets α within its bounds, and flags those that are between them. */
  guess(p: ConeProblem): void {
    noteFastPath(FastPath.Splitting);
    const n = p.e.columns;
    const order = this.order;
    const reciprocals = this.reciprocals;
    const scratch = mark();
    const iterate = Iterate.allocate(order);
    scale(p.alpha, p.hasSum ? p.total : 0, this.ofTotal, n);
    if (p.d) addScaled(p.slope, p.c, -1, p.d!, n);
    multiplyEntries(p.slope, p.d ? p.slope : p.c, reciprocals, n);
    addColumns(p.alpha, 1, this.h, null, n, p.slope);
    for (let j = 0; j < n; j++) {
      setSingle(iterate.q, j, p.alpha[j]);
      setSingle(iterate.s, j, p.alpha[j]);
      setSingle(iterate.lower, j, p.lower[j] / reciprocals[j]);
      setSingle(iterate.upper, j, p.upper[j] / reciprocals[j]);
    }
    iterate.advance(0);
    let steps = 0;
    for (let calm = 0; steps < MOST_STEPS && calm < CALM_STEPS; steps++) {
      iterate.multiply(this.panels, n);
      calm = iterate.advance(RELAXATION) ? 0 : calm + 1;
    }
    for (let j = 0; j < n; j++) {
      const entry = <f64>load<f32>(iterate.s + 4 * j) * reciprocals[j];
      p.alpha[j] = p.clamp(j, isFinite(entry) ? entry : 0);
    }
    p.findFace();
    rewind(scratch);
    const flops = <f64>(steps / 2 + 4) * <f64>order * <f64>(n + 40);
    p.tally.work += flops;
    pulse(flops);
  }
}

/** The vectors of one point, in float32. It lies in scratch. */
@unmanaged
class Iterate {
  s: usize;
  q: usize;
  lower: usize;
  upper: usize;
  private bytes: usize;
  /** v = 2z − s, the sum of its squares, and v in integers. */
  private v: usize;
  private squares: f32;
  private integers: usize;
  /** ρHv. */
  private image: usize;

  static allocate(order: i32): Iterate {
    const iterate = allocateRecord<Iterate>();
    const bytes = (iterate.bytes = 4 * <usize>order);
    const first = (iterate.s = singles(7 * order));
    iterate.q = first + bytes;
    iterate.lower = first + 2 * bytes;
    iterate.upper = first + 3 * bytes;
    iterate.v = first + 4 * bytes;
    iterate.integers = first + 5 * bytes;
    iterate.image = first + 6 * bytes;
    return iterate;
  }

  /** Takes a step with this γ and finds v. Returns whether any entry of s has crossed a bound. */
  advance(relaxation: f32): bool {
    const s = this.s;
    let crossed = i32x4.splat(0);
    let squares = crossed;
    for (let at: usize = 0; at < this.bytes; at += 16) {
      const lower = v128.load(this.lower + at);
      const upper = v128.load(this.upper + at);
      const old = v128.load(s + at);
      const oldZ = f32x4.pmin(f32x4.pmax(old, lower), upper);
      const gap = f32x4.sub(f32x4.add(v128.load(this.q + at), v128.load(this.image + at)), oldZ);
      const next = f32x4.add(old, f32x4.mul(f32x4.splat(relaxation), gap));
      const z = f32x4.pmin(f32x4.pmax(next, lower), upper);
      const v = f32x4.sub(f32x4.add(z, z), next);
      v128.store(s + at, next);
      v128.store(this.v + at, v);
      squares = f32x4.add(squares, f32x4.mul(v, v));
      crossed = v128.or(crossed, v128.xor(f32x4.eq(old, oldZ), f32x4.eq(next, z)));
    }
    squares = f32x4.add(squares, v128.shuffle<f32>(squares, squares, 2, 3, 0, 1));
    this.squares = f32x4.extract_lane(squares, 0) + f32x4.extract_lane(squares, 1);
    return v128.any_true(crossed);
  }

  /** Finds ρHv. */
  multiply(panels: usize, n: i32): void {
    const bytes = this.bytes;
    const unit = (sqrt(this.squares) + <f32>FAINTEST) / LENGTH;
    const factors = f32x4.splat(1 / unit);
    for (let at: usize = 0; at < bytes; at += 32) v128.store(this.integers + at / 2, roundEight(this.v + at, factors));
    for (let at: usize = 0; at < bytes; at += 4 * PANEL, panels += bytes * (PANEL / 2))
      multiplyPanel(this.image + at, f32x4.splat(unit / LENGTH), panels, this.integers, n);
  }
}

/** New zeros in float32. */
function singles(count: i32): usize {
  return changetype<usize>(Vector.zeros(count / 2));
}

function setSingle(singles: usize, i: i32, value: f64): void {
  store<f32>(singles + 4 * <usize>i, <f32>value);
}

/** out ← unit times the product of a panel with the n integers of x. They are taken four at a time, and zeros must follow. */
// prettier-ignore
function multiplyPanel(out: usize, unit: v128, panel: usize, x: usize, n: i32): void {
  let s0 = i32x4.splat(0);
  let s1 = s0, s2 = s0, s3 = s0;
  const end = x + 2 * n;
  do {
    const first = v128.load32_splat(x), second = v128.load32_splat(x, 4);
    s0 = addDots(addDots(s0, first, v128.load(panel)), second, v128.load(panel, 64));
    s1 = addDots(addDots(s1, first, v128.load(panel, 16)), second, v128.load(panel, 80));
    s2 = addDots(addDots(s2, first, v128.load(panel, 32)), second, v128.load(panel, 96));
    s3 = addDots(addDots(s3, first, v128.load(panel, 48)), second, v128.load(panel, 112));
    panel += 128;
  } while ((x += 8) < end);
  v128.store(out, f32x4.mul(unit, f32x4.convert_i32x4_s(s0)));
  v128.store(out, f32x4.mul(unit, f32x4.convert_i32x4_s(s1)), 16);
  v128.store(out, f32x4.mul(unit, f32x4.convert_i32x4_s(s2)), 32);
  v128.store(out, f32x4.mul(unit, f32x4.convert_i32x4_s(s3)), 48);
}
