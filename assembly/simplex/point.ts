import { largest } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { CompensatedSums } from '../matrix/compensated';
import { allocateRecord, mark, rewind } from '../memory';
import { unlessCancelled } from '../sparse/accumulator';
import { Basis } from './basis';
import { NOISE } from './tolerances';

/** The most rounds of iterative refinement. One that fails to halve the correction is the last. */
const MOST_ROUNDS: i32 = 12;

/**
 * The variables v of the simplex method, with Mv = 0, and their limits. Steps work on the room that each has to its
 * limits, which is found in twice the working precision. That moves the origin to v, so a large v hides no small violation.
 */
@unmanaged
export class Point {
  private basis!: Basis;
  count: i32;
  /** The caller writes these four. A variable may miss a limit by its tolerance. */
  least!: Vector;
  most!: Vector;
  tolerances!: Vector;
  values!: Vector;
  /** What rounding has left out of each value. */
  private remainders!: Vector;
  /** How far both limits have given way. */
  shifts!: Vector;
  /** How far each variable may fall, and rise. A violation is negative. */
  private below!: Vector;
  private above!: Vector;
  /** Whether nothing has moved since the basic variables were solved for. */
  isExact: bool;
  /** A number below this may be the rounding of a zero. */
  private noise: f64;

  static of(basis: Basis): Point {
    const point = allocateRecord<Point>();
    const count = (point.count = basis.matrix.columns);
    point.basis = basis;
    point.least = Vector.allocate(count);
    point.most = Vector.allocate(count);
    point.tolerances = Vector.allocate(count);
    point.values = Vector.allocate(count);
    point.remainders = Vector.zeros(count);
    point.shifts = Vector.zeros(count);
    point.below = Vector.allocate(count);
    point.above = Vector.allocate(count);
    return point;
  }

  /** How far variable j may go in the direction of this sign. */
  @inline
  room(j: i32, sign: f64): f64 {
    return sign > 0 ? this.above[j] : this.below[j];
  }

  /** −1 if variable j is below its lower limit beyond its tolerance, 1 if it is so far above its upper one, and else 0. */
  @inline
  violatedSide(j: i32): f64 {
    return <f64>(this.above[j] < -this.tolerances[j]) - <f64>(this.below[j] < -this.tolerances[j]);
  }

  move(j: i32, step: f64): void {
    this.values[j] += step;
    this.below[j] = unlessCancelled(this.below[j] + step, step);
    this.above[j] = unlessCancelled(this.above[j] - step, step);
    this.isExact = false;
  }

  /** Makes a variable that is not basic exactly this, as shifted. */
  place(j: i32, value: f64): void {
    this.values[j] = value;
    this.remainders[j] = this.shifts[j];
    this.findRoom(j);
    this.isExact = false;
  }

  /** Moves both limits of variable j. If that is not basic, it goes with them. */
  shift(j: i32, amount: f64): void {
    this.shifts[j] += amount;
    this.place(j, this.values[j]);
  }

  findRoom(j: i32): void {
    const remainder = this.remainders[j] - this.shifts[j];
    const below = this.values[j] - this.least[j] + remainder;
    const above = this.most[j] - this.values[j] - remainder;
    this.below[j] = abs(below) <= this.noise ? 0 : below;
    this.above[j] = abs(above) <= this.noise ? 0 : above;
  }

  /**
   * Solves for the basic variables, by iterative refinement in twice the working precision. Their values are then the exact
   * ones, rounded. Returns false if the basis is too ill-conditioned for that.
   */
  solve(): bool {
    const basis = this.basis;
    let change = Infinity;
    let size: f64 = 0;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const before = change;
      change = this.correct();
      size = largest(this.values, this.count);
      if (change <= NOISE * min(size, this.leastLimit()) || !(change < before / 2)) break;
    }
    this.noise = min(NOISE * size, f64.EPSILON * this.leastLimit());
    for (let i = 0; i < basis.rows; i++) {
      const j = basis.variables[i];
      if (abs(this.values[j]) <= this.noise) this.values[j] = this.remainders[j] = 0;
      this.findRoom(j);
    }
    return (this.isExact = change <= f64.EPSILON * size);
  }

  /** The least size of a variable that is not basic and not 0. All values come from those, and are 0 if there is none. */
  private leastLimit(): f64 {
    let least = Infinity;
    for (let j = 0; j < this.count; j++) {
      const size = abs(this.values[j] + this.remainders[j]);
      if (!this.basis.isBasic[j] && size > 0 && size < least) least = size;
    }
    return least;
  }

  /** One round of refinement. Returns the size of the correction. */
  private correct(): f64 {
    const basis = this.basis;
    if (this.leastLimit() == Infinity) {
      this.values.clear(this.count);
      this.remainders.clear(this.count);
    }
    const scratch = mark();
    const sums = CompensatedSums.allocate(basis.rows);
    sums.clear(basis.rows);
    for (let j = 0; j < this.count; j++) basis.addColumn(sums, j, -this.values[j]);
    for (let j = 0; j < this.count; j++) basis.addColumn(sums, j, -this.remainders[j]);
    const change = basis.solveSums(sums);
    rewind(scratch);
    for (let i = 0; i < basis.rows; i++) {
      const j = basis.variables[i];
      const low = this.remainders[j] + basis.solution.values[i];
      const sum = this.values[j] + low;
      const taken = sum - this.values[j];
      this.remainders[j] = this.values[j] - (sum - taken) + (low - taken);
      this.values[j] = sum;
    }
    return change;
  }
}
