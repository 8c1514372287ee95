// The units of a program's KKT system. All sizes here are exponents of two.

import { Analysis } from '../kkt/analysis';
import { Equilibration } from '../kkt/equilibration';
import { FAR_LIMIT } from '../kkt/tolerances';
import { exponentOf, timesPowerOfTwo } from '../linalg/scaling';
import { Flags, Indices, Vector } from '../linalg/views';
import { allocateRecord, copyRecord, mark, rewind } from '../memory';
import { Constraints } from './constraints';
import { ProgramSolve } from './solve';
import { TRUST_RADIUS, USUAL_LIMITS } from './tolerances';

/** The size of zero. */
const NOTHING: f64 = -0x10000;

/**
 * An equilibrated KKT system, with a guess of the sizes of x and y in it. A poor guess costs more rounds, not the answer.
 * Blocks that nothing connects get their own, since they may be in quite different units. It lies in scratch.
 */
@unmanaged
export class Scale {
  analysis!: Analysis;
  /** For each place of the system: the row or the bound that it stands for. */
  constraints!: Indices;
  /** The program's value, and its multiplier, are 2 to these powers times the system's. */
  ofValues!: Indices;
  ofMultipliers!: Indices;
  /** H is that of the analysis times 2 to this power. */
  ofHessian!: Indices;
  /** A number that the places of one block share, below `size`. */
  blocks!: Indices;
  size: i32;
  /**
   * The rest is for the scale of a correction. Limits and multipliers are cut off at its trust radius. A place that is idle stays as
   * the estimate has it, and an exact correction takes no residual for rounding.
   */
  radius: f64;
  isIdle!: Flags;
  isExact: bool;

  /** Without the objective it is that of the constraints alone. Null if the factor has no room. */
  static of(solve: ProgramSolve, hasObjective: bool, isThorough: bool): Scale | null {
    const program = solve.program;
    const isUsual = hasObjective && !isThorough;
    if (isUsual ? !program.analyse(Infinity) : !program.mayFit) return null;
    const equilibration = isUsual ? program.equilibrate() : program.newEquilibration(hasObjective, isThorough);
    const analysis = isUsual ? program.analysis : program.newAnalysis(equilibration, hasObjective, Infinity);
    if (!analysis) return null;

    const constraints = solve.constraints;
    const size = constraints.count;
    const scale = allocateRecord<Scale>();
    scale.analysis = analysis;
    scale.constraints = Indices.allocate(size);
    scale.ofValues = Indices.allocate(size);
    scale.ofMultipliers = Indices.allocate(size);
    scale.ofHessian = Indices.allocate(size);
    scale.blocks = Indices.allocate(size);
    scale.size = size;
    scale.radius = Infinity;
    scale.isIdle = Flags.allocate(size);

    const scratch = mark();
    const x = Vector.filled(size, NOTHING);
    const y = Vector.filled(size, NOTHING);
    guessSizes(x, y, solve, equilibration, hasObjective);
    for (let k = 0; k < size; k++) {
      const unknown = analysis.order[k];
      const block = (scale.blocks[k] = equilibration.blocks[unknown]);
      const isRow = unknown >= constraints.dimension;
      const exponent = isRow ? -equilibration.exponents[unknown] : equilibration.exponents[unknown];
      scale.constraints[k] = isRow ? unknown - constraints.dimension : unknown + constraints.rows;
      scale.ofValues[k] = <i32>x[block] + exponent;
      scale.ofMultipliers[k] = <i32>y[block] - exponent;
      scale.ofHessian[k] = <i32>x[block] - <i32>y[block];
    }
    rewind(scratch);
    return scale;
  }

  /** The same for a correction, to be magnified. */
  copy(): Scale {
    const scale = copyRecord(this);
    scale.ofValues = Indices.copyOf(this.ofValues, this.size);
    scale.ofMultipliers = Indices.copyOf(this.ofMultipliers, this.size);
    scale.ofHessian = Indices.copyOf(this.ofHessian, this.size);
    scale.radius = TRUST_RADIUS;
    scale.isIdle = Flags.allocate(this.size);
    return scale;
  }

  /** Multiplies the units of the value and of the multiplier at one place by 2 to these powers, and H by 2 to the last. */
  magnify(k: i32, ofValue: i32, ofMultiplier: i32, softening: i32): void {
    this.ofValues[k] += ofValue;
    this.ofMultipliers[k] += ofMultiplier;
    this.ofHessian[k] += ofValue - ofMultiplier + softening;
  }

  /** A value of the program, and a multiplier, in the units of this place. */
  value(k: i32, value: f64): f64 {
    return timesPowerOfTwo(value, -this.ofValues[k]);
  }

  multiplier(k: i32, multiplier: f64): f64 {
    return timesPowerOfTwo(multiplier, -this.ofMultipliers[k]);
  }
}

/** x goes as far out as the limits force it, or as q takes it unless the limits are nearer; and y balances the gradient there. */
function guessSizes(x: Vector, y: Vector, solve: ProgramSolve, equilibration: Equilibration, hasObjective: bool): void {
  const constraints = solve.constraints;
  const size = constraints.count;
  const p = Vector.filled(size, NOTHING);
  for (let j = 0; hasObjective && j < constraints.dimension; j++) {
    const block = equilibration.blocks[j];
    y[block] = max(y[block], sizeOf(solve.q[j]) + equilibration.exponents[j]);
    p[block] = max(p[block], sizeOf(solve.program.metric.diagonal(j)) + 2 * equilibration.exponents[j]);
  }

  const sums = Vector.zeros(size);
  const counts = Vector.zeros(size);
  const typical = tallyLimits(x, sums, counts, constraints, equilibration);
  for (let block = 0; block < size; block++) {
    const limit = counts[block] > 0 ? sums[block] / counts[block] : typical;
    const free = isZero(p[block]) ? limit : y[block] - p[block];
    x[block] = max(x[block], counts[block] > 0 ? min(limit, free) : free);
    if (isZero(x[block])) x[block] = limit;
    // Without an objective only the products of multipliers and limits matter, and no block should outweigh another.
    y[block] = isZero(max(y[block], p[block]))
      ? hasObjective
        ? x[block]
        : -x[block]
      : max(y[block], p[block] + x[block]);
  }
}

/**
 * Finds for each block the largest limit that excludes 0, and the sum and the count of the limits that are near in size. Huge
 * ones stand for none, and tiny ones for 0. Only the first attempt takes the user's units as a hint of which are which.
 * Returns the mean over all blocks.
 */
function tallyLimits(
  forced: Vector,
  sums: Vector,
  counts: Vector,
  constraints: Constraints,
  equilibration: Equilibration,
): f64 {
  const sides = 2 * constraints.count;
  const sizes = Vector.filled(sides, NOTHING);
  const blocks = Indices.allocate(sides);
  const lowest = Vector.filled(constraints.count, Infinity);
  const hasUsual = Flags.allocate(constraints.count);
  for (let side = 0; side < sides; side++) {
    const limit = abs(side & 1 ? constraints.most[side >> 1] : constraints.least[side >> 1]);
    blocks[side] = equilibration.blocks[constraints.unknownOf(side >> 1)];
    if (!equilibration.isThorough && max(limit, 1 / limit) < USUAL_LIMITS) hasUsual[blocks[side]] = true;
  }
  for (let side = 0; side < sides; side++) {
    const i = side >> 1;
    const limit = side & 1 ? constraints.most[i] : constraints.least[i];
    const exponent = equilibration.exponents[constraints.unknownOf(i)];
    const block = blocks[side];
    if (limit == 0 || !isFinite(limit) || constraints.lengthOf(i) == 0) continue;
    const size = sizeOf(limit) + (i < constraints.rows ? exponent : -exponent);
    if (limit == constraints.rest(i)) forced[block] = max(forced[block], size);
    if (hasUsual[block] && abs(limit) * USUAL_LIMITS < 1) continue;
    sizes[side] = size;
    lowest[block] = min(lowest[block], sizes[side]);
  }
  let sum: f64 = 0;
  let count = 0;
  for (let side = 0; side < sides; side++) {
    const block = blocks[side];
    const isFar = sizes[side] > max(forced[block], lowest[block]) + sizeOf(FAR_LIMIT);
    if (isZero(sizes[side]) || isFar || sizes[side] < forced[block] - sizeOf(USUAL_LIMITS)) continue;
    sums[block] += sizes[side];
    counts[block]++;
    sum += sizes[side];
    count++;
  }
  return count > 0 ? sum / count : 0;
}

function sizeOf(value: f64): f64 {
  return value == 0 ? NOTHING : exponentOf(abs(value));
}

function isZero(size: f64): bool {
  return size < NOTHING / 2;
}
