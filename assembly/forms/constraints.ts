import { safeNorm, timesPowerOfTwo } from '../linalg/scaling';

import { Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { Generators } from '../problem/generators';
import { EPSILON } from '../tolerances';

/** A zero row has no terms to be judged by, so its limits may miss 0 by the rounding of numbers near 1. */
const ZERO_ROW_SLACK: f64 = 64 * EPSILON;

/** least ≤ aᵢᵀx ≤ most for the rows of a matrix, scaled, and then for the unit vectors: the bounds on x. */
@unmanaged
export class Constraints {
  normals!: Generators;
  rows: i32;
  dimension: i32;
  count: i32;
  /** The caller writes both, one after the other and in the user's units, and then calls `scaleLimits`. */
  least!: Vector;
  most!: Vector;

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
  }

  lengthOf(i: i32): f64 {
    return i < this.rows ? this.normals.lengths[i] : 1;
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

  /** A zero row whose limits exclude 0, or −1. */
  findImpossible(): i32 {
    for (let i = 0; i < this.rows; i++) {
      if (this.normals.lengths[i] == 0 && max(this.least[i], -this.most[i]) > ZERO_ROW_SLACK) return i;
    }
    return -1;
  }

  /** Whether x is within `tolerance` · ‖x‖ of each half-space, beyond the rounding of aᵢᵀx. */
  contains(x: Vector, tolerance: f64): bool {
    const scratch = mark();
    const values = Vector.allocate(this.count);
    const room = (tolerance + this.normals.rounding) * safeNorm(x, this.dimension);
    let inside = this.findImpossible() < 0;
    this.evaluate(values, x);
    for (let i = 0; inside && i < this.count; i++) {
      inside =
        this.lengthOf(i) == 0 || max(this.least[i] - values[i], values[i] - this.most[i]) <= room * this.lengthOf(i);
    }
    rewind(scratch);
    return inside;
  }
}
