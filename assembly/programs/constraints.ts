import { timesPowerOfTwo } from '../linalg/scaling';
import { clamp, largest } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { Generators } from '../matrix/generators';
import { allocateRecord, mark, rewind } from '../memory';
import { SPECK } from '../tolerances';
import { MOST_ADDED_TERMS, NEARLY_FEASIBLE, SHARE_OF_LARGEST, ZERO_ROW_SLACK } from './tolerances';

/** least ≤ aᵢᵀx ≤ most for the rows of a matrix, scaled, and then for the unit vectors: the bounds on x. They are those of one solve. */
@unmanaged
export class Constraints {
  normals!: Generators;
  rows: i32;
  dimension: i32;
  count: i32;
  /** So many of the last rows are those of a fit, and define as many of the last unknowns as its residuals. */
  fitRows: i32;
  /** The residuals are in units of 2 to this power. */
  fitExponent: i32;
  /** The caller writes both, one after the other and in the user's units, and then calls `scaleLimits`. */
  least!: Vector;
  most!: Vector;
  /** How far from the origin one constraint alone forces x to be. It is 0 if the origin is feasible. */
  forced: f64;
  /** The least such distance that is not 0, or infinity. */
  leastForced: f64;

  /** The normals are scaled already. */
  static of(normals: Generators): Constraints {
    const constraints = allocateRecord<Constraints>();
    constraints.normals = normals;
    constraints.rows = normals.columns;
    constraints.dimension = normals.rows;
    constraints.count = normals.columns + normals.rows;
    constraints.least = Vector.allocate(2 * constraints.count);
    constraints.most = constraints.least.from(constraints.count);
    return constraints;
  }

  scaleLimits(): void {
    for (let i = 0; i < this.rows; i++) {
      this.least[i] = timesPowerOfTwo(this.least[i], -this.normals.exponents[i]);
      this.most[i] = timesPowerOfTwo(this.most[i], -this.normals.exponents[i]);
    }
    this.leastForced = Infinity;
    for (let i = 0; i < this.count; i++) {
      const distance = abs(this.rest(i));
      if (distance == 0 || this.lengthOf(i) == 0) continue;
      if (distance > this.forced) this.forced = distance;
      if (distance < this.leastForced) this.leastForced = distance;
    }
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
    return move != 0 && isFinite(this.target(i, 0, -move));
  }

  /** values ← aᵢᵀx. */
  evaluate(values: Vector, x: Vector): void {
    this.normals.dot(values, null, this.rows, x);
    values.from(this.rows).copy(x, this.dimension);
  }

  /** |aᵢ|ᵀ|x|. */
  termsOf(i: i32, x: Vector): f64 {
    return i < this.rows ? this.normals.dotMagnitudes(i, x) : abs(x[i - this.rows]);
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

  /** A zero row whose limits exclude 0, or −1. */
  findImpossible(): i32 {
    for (let i = 0; i < this.rows; i++)
      if (this.normals.lengths[i] == 0 && abs(this.rest(i)) > ZERO_ROW_SLACK) return i;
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
