import { timesPowerOfTwo } from '../linalg/scaling';
import { clamp, largest } from '../linalg/vector';
import { Flags, Vector } from '../linalg/views';
import { Generators } from '../matrix/generators';
import { allocateRecord, copyRecord, mark, rewind } from '../memory';
import { SparseMatrix } from '../sparse/matrix';
import { MOST_CANCELLATION, SPECK } from '../tolerances';
import { isShort } from './short';
import {
  LIMIT_ROUNDING,
  MOST_ADDED_TERMS,
  NEARLY_FEASIBLE,
  ROUNDING,
  SHARE_OF_LARGEST,
  ZERO_ROW_SLACK,
} from './tolerances';

/** least ≤ aᵢᵀx ≤ most for the rows of a matrix, scaled, and then for the unit vectors: the bounds on x. They are those of one solve. */
@unmanaged
export class Constraints {
  normals!: Generators;
  rows: i32;
  dimension: i32;
  count: i32;
  /** The rows that have lost an entry to scaling, since it was below SPECK; or null. */
  specks: Flags | null;
  /** So many of the last rows are those of a fit, and define as many of the last unknowns as its residuals. */
  fitRows: i32;
  /** The caller writes both, one after the other and in the user's units, and then calls `scaleLimits`. */
  least!: Vector;
  most!: Vector;
  /** For the lower limits and then the upper ones: whether it is finite, but not once it is scaled. It still stops a ray. */
  overflows!: Flags;
  private zeroRowSlack: f64;
  /** How far from the origin one constraint alone forces x to be. It is 0 if the origin is feasible. */
  forced: f64;

  /** The normals are scaled already. */
  static of(normals: Generators, specks: Flags | null): Constraints {
    const constraints = allocateRecord<Constraints>();
    constraints.normals = normals;
    constraints.specks = specks;
    constraints.rows = normals.columns;
    constraints.dimension = normals.rows;
    constraints.count = normals.columns + normals.rows;
    constraints.least = Vector.allocate(2 * constraints.count);
    constraints.most = constraints.least.from(constraints.count);
    constraints.overflows = Flags.allocate(2 * constraints.count);
    return constraints;
  }

  /** `size` is that of the program's other numbers. */
  scaleLimits(size: f64): void {
    for (let side = 0; size < 1 && side < 2 * this.count; side++) {
      const limit = abs(this.least[side]);
      if (limit < Infinity && this.lengthOf(side % this.count) > 0) size = max(size, limit);
    }
    this.zeroRowSlack = ZERO_ROW_SLACK * min(size, 1);
    for (let i = 0; i < this.rows; i++) {
      this.scaleLimit(i, this.normals.exponents[i]);
      this.scaleLimit(this.count + i, this.normals.exponents[i]);
    }
    this.findForced();
  }

  private scaleLimit(side: i32, exponent: i32): void {
    const limit = this.least[side];
    this.least[side] = timesPowerOfTwo(limit, -exponent);
    if (isFinite(limit) && !isFinite(this.least[side])) this.overflows[side] = true;
  }

  findForced(): void {
    this.forced = 0;
    for (let i = 0; i < this.count; i++) if (this.lengthOf(i) > 0) this.forced = max(this.forced, abs(this.rest(i)));
  }

  /** Within this distance of the origin, x is about as near as the limits allow. */
  get nearby(): f64 {
    return MOST_CANCELLATION * this.forced;
  }

  /** A copy in scratch, without the limits that lie further than this from the origin. */
  within(distance: f64): Constraints {
    const near = copyRecord(this);
    near.least = Vector.copyOf(this.least, 2 * this.count);
    near.most = near.least.from(this.count);
    for (let i = 0; i < this.count; i++) {
      if (near.least[i] < -distance) near.least[i] = -Infinity;
      if (near.most[i] > distance) near.most[i] = Infinity;
    }
    return near;
  }

  equals(other: Constraints): bool {
    return memory.compare(changetype<usize>(this.least), changetype<usize>(other.least), 16 * this.count) == 0;
  }

  /** Makes equations of the limits that have a multiplier in y. */
  hold(y: Vector): void {
    for (let i = 0; i < this.count; i++) if (y[i] != 0) this.least[i] = this.most[i] = this.target(i, 0, y[i]);
  }

  /** The largest limit that has a multiplier in y, or that excludes the origin. */
  sizeOfBinding(y: Vector): f64 {
    let size = this.forced;
    for (let i = 0; i < this.count; i++) if (y[i] != 0) size = max(size, abs(this.target(i, 0, y[i])));
    return size;
  }

  lengthOf(i: i32): f64 {
    return i < this.rows ? this.normals.lengths[i] : 1;
  }

  /** The value nearest to zero that constraint i allows. */
  @inline
  rest(i: i32): f64 {
    return clamp(0, this.least[i], this.most[i]);
  }

  /** Where a value belongs: on the limit that the sign of its multiplier names, or without one between the limits. */
  @inline
  target(i: i32, value: f64, multiplier: f64): f64 {
    return multiplier > 0 ? this.least[i] : multiplier < 0 ? this.most[i] : clamp(value, this.least[i], this.most[i]);
  }

  /** Whether a value that moves this way for ever meets a limit. */
  stops(i: i32, move: f64): bool {
    return move != 0 && (isFinite(this.target(i, 0, -move)) || this.overflows[move > 0 ? this.count + i : i]);
  }

  /** values ← aᵢᵀx. */
  evaluate(values: Vector, x: Vector): void {
    this.normals.dot(values, null, this.rows, x);
    values.from(this.rows).copy(x, this.dimension);
  }

  /** The most that the lost entries of row i add to its product with a vector of this largest entry. */
  lostAt(i: i32, extent: f64): f64 {
    return this.specks && this.specks![i] ? 2 * SPECK * <f64>this.dimension * extent : 0;
  }

  /** |aᵢ|ᵀ|x|. */
  termsOf(i: i32, x: Vector): f64 {
    return i < this.rows ? this.normals.dotMagnitudes(i, x) : abs(x[i - this.rows]);
  }

  /**
   * By how much x may miss this limit of row i, and no clash be hidden: by the rounding of the limit, and by that of the terms
   * only if the entries of the row are rounded themselves. Terms count only as far as they would for a point nearby.
   */
  rounding(i: i32, limit: f64, x: Vector): f64 {
    return LIMIT_ROUNDING * (abs(limit) + (this.isExact(i) ? 0 : min(this.termsOf(i, x), this.nearby)));
  }

  /**
   * By how much this limit of constraint i gives way in a certificate: by its own rounding. A limit that is 0 but for the
   * rounding of an x of this extent gives way altogether, if it is also below 1e-12 in the user's units.
   */
  slackOf(i: i32, limit: f64, extent: f64): f64 {
    if (i >= this.rows) return LIMIT_ROUNDING * abs(limit);
    const isSpeck = abs(limit) <= ROUNDING * this.addedTerms(i, (2 * extent) / SHARE_OF_LARGEST);
    return LIMIT_ROUNDING * (abs(limit) + this.addedTerms(i, extent)) + (isSpeck ? abs(limit) : 0);
  }

  /** Whether the entries of row i are short numbers, or are all of one size. */
  isExact(i: i32): bool {
    const scratch = mark();
    const row = SparseMatrix.allocate(this.dimension, 1, this.normals.entriesOf(i));
    row.beginColumn(0);
    this.normals.appendTo(row, 0, i, this.dimension);
    let areShort = true;
    let areEqual = true;
    for (let at = 0; at < row.entries && (areShort || areEqual); at++) {
      areShort = areShort && isShort(timesPowerOfTwo(row.values[at], this.normals.exponents[i]));
      areEqual = areEqual && abs(row.values[at]) == abs(row.values[0]);
    }
    rewind(scratch);
    return areShort || areEqual;
  }

  /** What the terms of row i gain where the largest entry of x is `extent`. */
  addedTerms(i: i32, extent: f64): f64 {
    const most = timesPowerOfTwo(MOST_ADDED_TERMS, -this.normals.exponents[i]);
    return min(SHARE_OF_LARGEST * this.normals.lengths[i] * extent, most);
  }

  /** The unknown of constraint i in the system of a program, which has the entries of x first. */
  unknownOf(i: i32): i32 {
    return i < this.rows ? this.dimension + i : i - this.rows;
  }

  /** Whether row i is zero, and its limits admit 0 to rounding. */
  isVacuous(i: i32): bool {
    return this.lengthOf(i) == 0 && abs(this.rest(i)) <= this.zeroRowSlack;
  }

  /** A zero row whose limits exclude 0, or −1. */
  findImpossible(): i32 {
    for (let i = 0; i < this.rows; i++) if (this.lengthOf(i) == 0 && !this.isVacuous(i)) return i;
    return -1;
  }

  /** Gives y a sign, and next to no size, for each limit that x lies on or beyond. That names the face of x. */
  flagFace(y: Vector, x: Vector): void {
    this.evaluate(y, x);
    for (let i = 0; i < this.count; i++) {
      const room = NEARLY_FEASIBLE * this.termsOf(i, x);
      y[i] = y[i] - room <= this.least[i] ? SPECK : y[i] + room >= this.most[i] ? -SPECK : 0;
    }
  }

  /** Whether x misses no limit by more than `tolerance` times its own terms, beyond the rounding of its largest entry. */
  contains(x: Vector, tolerance: f64): bool {
    const scratch = mark();
    const values = Vector.allocate(this.count);
    const rounding = this.normals.rounding * largest(x, this.dimension);
    let inside = this.findImpossible() < 0;
    this.evaluate(values, x);
    for (let i = 0; inside && i < this.count; i++) {
      const miss = max(this.least[i] - values[i], values[i] - this.most[i]);
      if (this.lengthOf(i) == 0 || miss <= 0) continue;
      inside = miss <= (tolerance + this.normals.rounding) * this.termsOf(i, x) + rounding * this.lengthOf(i);
    }
    rewind(scratch);
    return inside;
  }
}
