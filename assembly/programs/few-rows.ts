// A program with a diagonal P and a few rows. There x is a clipped linear function of the multipliers of the rows:
//
//     x(y) = clip(P⁻¹(Aᵀy − q)).
//
// Newton's method on y is the swap loop: each step solves the face that the bounds leave free, by a system only as large as
// the rows, and clipping then moves every entry with a wrong sign. A line search on the concave dual keeps it from cycling.

import { noteFastPath } from '../census';
import { FastPath, Reason } from '../codes';
import { cholesky } from '../linalg/cholesky';
import { timesPowerOfTwo } from '../linalg/scaling';
import { solveLower, solveLowerTransposed } from '../linalg/substitution';
import { addScaled, clamp, dot, largest, multiplyEntries } from '../linalg/vector';
import { Matrix, Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { pulse } from '../pulse';
import { EPSILON, SMALLEST_PIVOT } from '../tolerances';
import { ProgramSolve } from './solve';

/** It gives up after the first number of steps, and the second more for each row. A line search tries the third. */
const MOST_STEPS: i32 = 30;
const STEPS_PER_ROW: i32 = 4;
const MOST_LENGTHS: i32 = 60;

/** A length will do once the slope of the dual has fallen to this share. One that is too long or too short changes by the second. */
const FLATTENED: f64 = 0.1;
const STRIDE: f64 = 32;

/** Starts from the multipliers of the rows in the user's units, or from zero. */
export function solveOnFewRows(solve: ProgramSolve, start: Vector | null): Reason {
  noteFastPath(FastPath.FewRows);
  const scratch = mark();
  const reason = FewRows.of(solve, start).iterate();
  rewind(scratch);
  return reason;
}

@unmanaged
class FewRows {
  private solve!: ProgramSolve;
  private m: i32;
  private n: i32;
  private lower!: Vector;
  private upper!: Vector;
  /** The diagonal of P⁻¹. */
  private inverse!: Vector;
  private y!: Vector;
  /** x before it is clipped. It is corrected in place, so that the last steps refine x beyond the rounding of q. */
  private unclipped!: Vector;
  /** The diagonal of P⁻¹ for the entries of x that are free, and zero for the others. */
  private free!: Vector;
  /** For each row: how far its value is short of the limit that it is on or beyond, and the direction of its multiplier. */
  private shortfall!: Vector;
  private direction!: Vector;
  /** Aᵀ times the direction. */
  private image!: Vector;
  /** The curvature of the dual along it, at the length that was last tried. */
  private curvature: f64;

  static of(solve: ProgramSolve, start: Vector | null): FewRows {
    const constraints = solve.constraints;
    const reciprocals = solve.program.metric.reciprocals;
    const it = allocateRecord<FewRows>();
    const m = (it.m = constraints.rows);
    const n = (it.n = constraints.dimension);
    it.solve = solve;
    it.lower = constraints.least.from(m);
    it.upper = constraints.most.from(m);
    it.inverse = Vector.filled(n, 1);
    if (reciprocals) multiplyEntries(it.inverse, reciprocals, reciprocals, n);
    it.y = Vector.zeros(m);
    it.unclipped = Vector.zeros(n);
    it.free = Vector.zeros(n);
    it.shortfall = Vector.allocate(m);
    it.direction = Vector.allocate(m);
    it.image = Vector.allocate(n);
    for (let i = 0; start && i < m; i++) {
      const y = timesPowerOfTwo(start[i], constraints.normals.exponents[i]);
      if (isFinite(y * constraints.target(i, 0, y)) && constraints.lengthOf(i) > 0) it.y[i] = y;
    }
    constraints.normals.addTo(it.unclipped, 1, null, m, it.y);
    addScaled(it.unclipped, it.unclipped, -1, solve.q, n);
    multiplyEntries(it.unclipped, it.unclipped, it.inverse, n);
    return it;
  }

  private iterate(): Reason {
    const tally = this.solve.tally;
    this.clip();
    for (let steps = MOST_STEPS + STEPS_PER_ROW * this.m; steps > 0; steps--) {
      if (this.findShortfalls()) return this.offer(Reason.Settled);
      if (tally.exhausted) return this.offer(Reason.Limit);
      if (!(this.findDirection() && this.search())) break;
      const changes = this.clip();
      if (tally.isWatched) this.offer(Reason.Spent);
      tally.record(changes);
    }
    return this.offer(Reason.Stalled);
  }

  private offer(reason: Reason): Reason {
    const y = this.solve.estimate.y;
    y.copy(this.y, this.m);
    y.from(this.m).clear(this.n);
    this.solve.offer();
    return reason;
  }

  /** Makes x(y) the estimate's x. Returns how many entries have reached a bound or left one. */
  private clip(): i32 {
    const x = this.solve.estimate.x;
    let changes = 0;
    for (let j = 0; j < this.n; j++) {
      const isFree = (x[j] = clamp(this.unclipped[j], this.lower[j], this.upper[j])) == this.unclipped[j];
      changes += <i32>(isFree != this.free[j] > 0);
      this.free[j] = this.inverse[j] * <f64>isFree;
    }
    return changes;
  }

  /** They are the gradient of the dual. Returns whether all are rounding. */
  private findShortfalls(): bool {
    const constraints = this.solve.constraints;
    const estimate = this.solve.estimate;
    let holds = true;
    for (let i = 0; i < this.m; i++) {
      estimate.rows.setProduct(i, constraints.normals, estimate.x);
      const value = estimate.rows.total(i);
      const shortfall = constraints.lengthOf(i) > 0 ? constraints.target(i, value, this.y[i]) - value : 0;
      if (!(abs((this.shortfall[i] = shortfall)) <= 4 * EPSILON * estimate.rows.terms[i])) holds = false;
    }
    return holds;
  }

  /**
   * Newton's direction, for the rows that have a multiplier or are violated. One whose multiplier would start out with the
   * wrong sign is left out. Where too few entries are free, a small diagonal makes the direction long, and the search cuts it.
   */
  private findDirection(): bool {
    const constraints = this.solve.constraints;
    const normals = constraints.normals;
    const m = this.m;
    const scratch = mark();
    const h = Matrix.allocate(m, m);
    const l = Matrix.allocate(m, m);
    const takesPart = Vector.allocate(m);
    for (let i = 0; i < m; i++) {
      pulse(16 * normals.entries);
      takesPart[i] = <f64>(this.y[i] != 0 || this.shortfall[i] != 0);
      if (takesPart[i] == 0) continue;
      normals.column(this.image, i, 1);
      let weight: f64 = 0;
      for (let j = 0; j < this.n; j++) weight += this.image[j] * this.image[j] * this.inverse[j];
      multiplyEntries(this.image, this.image, this.free, this.n);
      normals.dot(h.column(i), null, i + 1, this.image);
      h.at(i, i)[0] += SMALLEST_PIVOT * weight;
    }
    let isFactored = true;
    for (let left = -1; isFactored && left != 0;) {
      for (let k = 0; k < m; k++)
        for (let i = k; i < m; i++) l.set(i, k, takesPart[i] * takesPart[k] > 0 ? h.get(k, i) : <f64>(i == k));
      multiplyEntries(this.direction, this.shortfall, takesPart, m);
      isFactored = cholesky(l, 0);
      solveLower(l, m, this.direction);
      solveLowerTransposed(l, m, this.direction);
      left = 0;
      for (let i = 0; i < m && left == 0; i++) {
        if (!(this.y[i] == 0 && this.opposes(i, this.shortfall[i]))) continue;
        takesPart[i] = 0;
        left++;
      }
    }
    rewind(scratch);
    return isFactored;
  }

  /** Whether the multiplier of row i moves against this sign, which it must keep unless the row is an equation. */
  private opposes(i: i32, sign: f64): bool {
    const constraints = this.solve.constraints;
    return constraints.least[i] < constraints.most[i] && this.direction[i] * copysign(1.0, sign) < 0;
  }

  /** Moves y to about the top of the dual along the direction, but no multiplier past zero. False if it cannot. */
  private search(): bool {
    const solve = this.solve;
    const y = this.y;
    const image = this.image;
    const first = dot(this.direction, this.shortfall, this.m);
    let longest = Infinity;
    for (let i = 0; i < this.m; i++)
      if (y[i] != 0 && this.opposes(i, y[i])) longest = min(longest, -y[i] / this.direction[i]);
    image.clear(this.n);
    solve.constraints.normals.addTo(image, 1, null, this.m, this.direction);

    let low: f64 = 0;
    let high = Infinity;
    let length = min(1, longest);
    for (let tries = 0; ; tries++) {
      if (tries == MOST_LENGTHS || !(first > 0)) return high == Infinity && this.certify();
      const slope = first - this.fall(length);
      if (abs(slope) <= FLATTENED * first || (slope > 0 && length == longest)) break;
      if (slope > 0) low = length;
      else high = length;
      length += slope / this.curvature;
      if (!(length > low && length < high))
        length = high == Infinity ? STRIDE * low : low > 0 ? (low + high) / 2 : high / STRIDE;
      length = min(length, longest);
    }
    for (let i = 0; i < this.m; i++) y[i] = length == -y[i] / this.direction[i] ? 0 : y[i] + length * this.direction[i];
    multiplyEntries(image, image, this.inverse, this.n);
    addScaled(this.unclipped, this.unclipped, length, image, this.n);
    return isFinite(largest(y, this.m));
  }

  /** By how much the slope of the dual has fallen at this length. */
  private fall(length: f64): f64 {
    const x = this.solve.estimate.x;
    let fall: f64 = 0;
    let curvature: f64 = 0;
    pulse(64 * <f64>this.n);
    for (let j = 0; j < this.n; j++) {
      const rate = this.image[j] * this.inverse[j];
      // As a move from x, so that one below the rounding of x still counts.
      const wanted = this.unclipped[j] - x[j] + length * rate;
      const move = clamp(wanted, this.lower[j] - x[j], this.upper[j] - x[j]);
      fall += this.image[j] * move;
      curvature += this.image[j] * rate * <f64>(move == wanted);
    }
    this.curvature = curvature;
    return fall;
  }

  /** A direction along which the dual rises without end may prove the set empty. The search is over either way. */
  private certify(): bool {
    const solve = this.solve;
    const y = Vector.allocate(solve.constraints.count);
    y.copy(this.direction, this.m);
    solve.offerCertificate(y, solve.estimate.x);
    return false;
  }
}
