import { SPILL } from '../kkt/tolerances';
import { Units } from '../kkt/units';
import { safeNorm, timesPowerOfTwo } from '../linalg/scaling';
import { addMagnitudes, addScaled, clamp } from '../linalg/vector';
import { Indices, Vector } from '../linalg/views';
import { Generators } from '../matrix/generators';
import { allocateRecord, mark, rewind } from '../memory';
import { EPSILON } from '../tolerances';
import { ZERO_ROW_SLACK } from './tolerances';

/** least ≤ aᵢᵀx ≤ most for the rows of a matrix, scaled, and then for the unit vectors: the bounds on x. They are those of one solve. */
@unmanaged
export class Constraints {
  normals!: Generators;
  rows: i32;
  dimension: i32;
  count: i32;
  /** The caller writes both, one after the other and in the user's units, and then calls `scaleLimits`. */
  least!: Vector;
  most!: Vector;
  /** How far from the origin one constraint alone forces x to be. It is 0 if the origin is feasible. */
  forced: f64;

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
    for (let i = 0; i < this.count; i++)
      if (this.lengthOf(i) > 0 && abs(this.rest(i)) > this.forced) this.forced = abs(this.rest(i));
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

  /** values ← aᵢᵀx. */
  evaluate(values: Vector, x: Vector): void {
    this.normals.dot(values, null, this.rows, x);
    values.from(this.rows).copy(x, this.dimension);
  }

  /** |aᵢ|ᵀ|x|. */
  termsOf(i: i32, x: Vector): f64 {
    return i < this.rows ? this.normals.dotMagnitudes(i, x) : abs(x[i - this.rows]);
  }

  /**
   * g ← g − Σ yᵢaᵢ, and terms ← terms + Σ |yᵢaᵢ|. The multiplier of a bound is changed to take up what is left of its
   * entry, or to zero if that has the other sign.
   */
  subtractNormals(g: Vector, terms: Vector, y: Vector): void {
    const n = this.dimension;
    const ofBounds = y.from(this.rows);
    const scratch = mark();
    const binding = Indices.allocate(this.rows + 1);
    let count = 0;
    for (let i = 0; i < this.rows; i++) if (y[i] != 0) binding[count++] = i;
    this.normals.addTo(g, -1, binding, count, y);
    this.normals.addMagnitudes(terms, y);
    rewind(scratch);
    for (let j = 0; j < n; j++) if (ofBounds[j] != 0) ofBounds[j] = g[j] / ofBounds[j] > 0 ? g[j] : 0;
    addScaled(g, g, -1, ofBounds, n);
    addMagnitudes(terms, 1, ofBounds, n);
  }

  /**
   * A new vector with the size that one constraint alone forces on some entry of x, in the unit of each entry. A block whose
   * own limits are far smaller is taken to be in other units, unless they are all below the rounding of that size.
   */
  forcedSizes(units: Units): Vector {
    const n = this.dimension;
    const sizes = Vector.allocate(n);
    const scratch = mark();
    const own = Vector.zeros(units.size);
    let forced: f64 = 0;
    for (let j = 0; j < n; j++) sizes[j] = timesPowerOfTwo(1, units.exponents[j]);
    for (let i = 0; i < this.count; i++) {
      if (this.lengthOf(i) == 0) continue;
      const width = this.termsOf(i, sizes);
      const block = units.blocks[this.unknownOf(i)];
      forced = max(forced, abs(this.rest(i)) / width);
      if (isFinite(this.least[i])) own[block] = max(own[block], abs(this.least[i]) / width);
      if (isFinite(this.most[i])) own[block] = max(own[block], abs(this.most[i]) / width);
    }
    for (let j = 0; j < n; j++) {
      const limit = own[units.blocks[j]];
      sizes[j] *= limit <= EPSILON * forced ? forced : min(forced, limit / SPILL);
    }
    rewind(scratch);
    return sizes;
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
