// Guessing the sizes of x and y before a search. All sizes here are exponents of two, in equilibrated units.
//
// Limits come in clusters that lie many orders of magnitude apart: rounding where 0 is meant, those that matter, and
// huge ones that stand for none. Which is which cannot be told from the numbers in unknown units. So there are several
// readings. The first trusts the user's units, and each later one takes the next cluster from below.

import { FAR_LIMIT } from '../kkt/tolerances';
import { Units } from '../kkt/units';
import { exponentOf } from '../linalg/scaling';
import { dot } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { Attempt } from './attempt';
import { Constraints } from './constraints';
import { USUAL_LIMITS } from './tolerances';

/** The size of zero. */
const NOTHING: f64 = -0x10000;

/** Blocks of a program that nothing connects are scaled apart, since they may be in quite different units. */
@unmanaged
export class Scale {
  /** The size of a typical limit, which tells one reading from another. */
  typical: f64;
  private units!: Units;
  private ofX!: Vector;
  private ofY!: Vector;

  /** Null if there is no such reading. */
  static of(attempt: Attempt, units: Units, hasObjective: bool, reading: i32): Scale | null {
    const constraints = attempt.constraints;
    const n = constraints.dimension;
    const scale = allocateRecord<Scale>();
    const x = (scale.ofX = Vector.filled(units.size, NOTHING));
    const y = (scale.ofY = Vector.filled(units.size, NOTHING));
    scale.units = units;
    const scratch = mark();
    const sizes = Vector.allocate(2 * constraints.count);
    if (!pickLimits(sizes, constraints, units, reading)) return null;

    // For each block: the mean size of its limits, the largest that excludes 0, and the sizes of q and P.
    const sums = Vector.zeros(units.size);
    const counts = Vector.zeros(units.size);
    const p = Vector.filled(units.size, NOTHING);
    for (let side = 0; side < 2 * constraints.count; side++) {
      if (isZero(sizes[side])) continue;
      const block = units.blocks[constraints.unknownOf(side >> 1)];
      sums[block] += sizes[side];
      counts[block]++;
      if (excludesZero(constraints, side)) x[block] = max(x[block], sizes[side]);
    }
    for (let j = 0; hasObjective && j < n; j++) {
      const block = units.blocks[j];
      y[block] = max(y[block], sizeOf(attempt.q[j]) + units.exponents[j]);
      p[block] = max(p[block], sizeOf(attempt.program.metric.diagonal(j)) + 2 * units.exponents[j]);
    }
    const count = dot(counts, Vector.filled(units.size, 1), units.size);
    scale.typical = count > 0 ? dot(sums, Vector.filled(units.size, 1), units.size) / count : 0;
    for (let block = 0; block < units.size; block++) {
      // x goes as far out as q takes it, unless the limits are nearer; and y balances the gradient there.
      const limit = counts[block] > 0 ? sums[block] / counts[block] : scale.typical;
      const free = isZero(p[block]) ? limit : y[block] - p[block];
      x[block] = max(x[block], counts[block] > 0 ? min(limit, free) : free);
      if (isZero(x[block])) x[block] = limit;
      y[block] = isZero(max(y[block], p[block])) ? x[block] : max(y[block], p[block] + x[block]);
    }
    rewind(scratch);
    return scale;
  }

  /** The size of x, and that of y, in the block of an unknown. */
  x(unknown: i32): i32 {
    return <i32>this.ofX[this.units.blocks[unknown]];
  }

  y(unknown: i32): i32 {
    return <i32>this.ofY[this.units.blocks[unknown]];
  }
}

function sizeOf(value: f64): f64 {
  return value == 0 ? NOTHING : exponentOf(abs(value));
}

function isZero(size: f64): bool {
  return size < NOTHING / 2;
}

/** Side 2i is the lower limit of constraint i, and the next its upper one. */
function excludesZero(constraints: Constraints, side: i32): bool {
  return side & 1 ? constraints.most[side >> 1] < 0 : constraints.least[side >> 1] > 0;
}

/** Writes the size of each side's limit if it is in the cluster of this reading, and else nothing. False if there is no such cluster. */
function pickLimits(sizes: Vector, constraints: Constraints, units: Units, reading: i32): bool {
  const sides = 2 * constraints.count;
  let forced = NOTHING;
  let hasLimits = false;
  for (let side = 0; side < sides; side++) {
    const i = side >> 1;
    const limit = abs(side & 1 ? constraints.most[i] : constraints.least[i]);
    const unit = units.exponents[constraints.unknownOf(i)];
    sizes[side] = NOTHING;
    if (limit == 0 || limit == Infinity || constraints.lengthOf(i) == 0) continue;
    hasLimits = true;
    if (reading == 0 && limit > USUAL_LIMITS && excludesZero(constraints, side)) return false;
    if (reading == 0 && max(limit, 1 / limit) > USUAL_LIMITS) continue;
    sizes[side] = sizeOf(limit) + (i < constraints.rows ? unit : -unit);
    if (excludesZero(constraints, side)) forced = max(forced, sizes[side]);
  }
  let floor = max(NOTHING / 2, forced - sizeOf(USUAL_LIMITS));
  let ceiling = floor;
  for (let passed = 0; passed < max(reading, 1); passed++) {
    let lowest = Infinity;
    floor = ceiling;
    for (let side = 0; side < sides; side++) if (sizes[side] > floor) lowest = min(lowest, sizes[side]);
    if (lowest == Infinity) return !hasLimits && reading == 0;
    ceiling = max(forced, lowest) + sizeOf(FAR_LIMIT);
  }
  for (let side = 0; side < sides; side++) if (!(sizes[side] > floor && sizes[side] <= ceiling)) sizes[side] = NOTHING;
  return true;
}
