import { timesPowerOfTwo } from '../linalg/scaling';
import { addScaled, dot, multiplyEntries } from '../linalg/vector';
import { Indices, Vector } from '../linalg/views';
import { allocateRecord, mark, rewind } from '../memory';
import { pulse } from '../pulse';
import { SparseMatrix } from '../sparse/matrix';

/** Passes that bring the geometric mean of each row and column near 1, and then passes that do so for the largest entry. */
const MEAN_PASSES: i32 = 4;
const LARGEST_PASSES: i32 = 4;

/** The least-squares scaling ends at this squared residual, or after so many steps. */
const FITTED: f64 = 1e-6;
const MOST_FITTING_STEPS: i32 = 2000;

/**
 * Powers of two that equilibrate K = [[H, Aᵀ], [A, 0]], so that the units in which a user measures each entry of x,
 * each row and the objective do not matter. It also knows which unknowns K connects.
 */
@unmanaged
export class Equilibration {
  size: i32;
  isThorough: bool;
  /** Entry (i, j) of K is multiplied by 2 to the power of exponents i and j. */
  exponents!: Indices;
  /** For each unknown, the first one of its block. No entry of K joins two blocks. */
  blocks!: Indices;

  static allocate(size: i32): Equilibration {
    const equilibration = allocateRecord<Equilibration>();
    equilibration.size = size;
    equilibration.exponents = Indices.allocate(size);
    equilibration.blocks = Indices.range(size);
    return equilibration;
  }

  /**
   * For the upper triangle of K, whose first n unknowns are the columns. The work is done on logarithms. A few passes suit
   * most programs. A chain of rows that each multiply x needs the least-squares scaling, which `isThorough` asks for.
   */
  find(k: SparseMatrix, n: i32, isThorough: bool): void {
    const scratch = mark();
    this.isThorough = isThorough;
    const logs = Vector.allocate(k.entries);
    const scales = Vector.zeros(this.size);
    for (let at = 0, end = k.entries; at < end; at++) logs[at] = logOf(abs(k.values[at]));
    if (isThorough) fitLogarithms(scales, k, logs, n);
    for (let pass = 0; !isThorough && pass < MEAN_PASSES; pass++) balanceMeans(scales, k, logs, n);
    balanceObjective(scales, k, logs, n);
    for (let pass = 0; !isThorough && pass < LARGEST_PASSES; pass++) balanceLargest(scales, k, logs);
    for (let j = 0; j < this.size; j++) this.exponents[j] = <i32>nearest(scales[j]);
    rewind(scratch);
    for (let j = 0; j < this.size; j++)
      for (let at = k.starts[j]; at < k.starts[j + 1]; at++) this.join(j, k.indices[at]);
    for (let j = 0; j < this.size; j++) this.blocks[j] = this.blocks[this.blocks[j]];
  }

  apply(k: SparseMatrix): void {
    for (let j = 0; j < this.size; j++) {
      for (let at = k.starts[j]; at < k.starts[j + 1]; at++) {
        k.values[at] = timesPowerOfTwo(k.values[at], this.exponents[j] + this.exponents[k.indices[at]]);
      }
    }
  }

  private join(i: i32, j: i32): void {
    const blocks = this.blocks;
    while (blocks[i] != i) i = blocks[i] = blocks[blocks[i]];
    while (blocks[j] != j) j = blocks[j] = blocks[blocks[j]];
    blocks[max(i, j)] = min(i, j);
  }
}

/** log₂ of a positive number, to within 0.09. */
function logOf(value: f64): f64 {
  return <f64>reinterpret<i64>(value) * f64.EPSILON - 1023; // the bits of a double are linear between powers of two
}

/** One pass over the rows of A, and one over its columns. */
function balanceMeans(scales: Vector, k: SparseMatrix, logs: Vector, n: i32): void {
  const scratch = mark();
  const sums = Vector.zeros(n);
  const counts = Indices.filled(n, 0);
  pulse(64 * <f64>k.entries);
  for (let i = n; i < k.columns; i++) {
    let sum: f64 = 0;
    for (let at = k.starts[i]; at < k.starts[i + 1]; at++) sum += logs[at] + scales[k.indices[at]];
    scales[i] = -sum / max(k.lengthOf(i), 1);
    for (let at = k.starts[i]; at < k.starts[i + 1]; at++) {
      sums[k.indices[at]] += logs[at] + scales[i];
      counts[k.indices[at]]++;
    }
  }
  for (let j = 0; j < n; j++) scales[j] = -sums[j] / max(counts[j], 1);
  rewind(scratch);
}

/**
 * The scaling of Curtis and Reid, which makes the logarithms of the entries of A least in the sum of their squares. Its
 * normal equations are solved by conjugate gradients, with their diagonal as the preconditioner.
 */
function fitLogarithms(scales: Vector, k: SparseMatrix, logs: Vector, n: i32): void {
  const size = k.columns;
  const counts = Vector.zeros(size);
  const residual = Vector.zeros(size);
  const direction = Vector.zeros(size);
  const image = Vector.allocate(size);
  for (let i = n; i < size; i++) {
    for (let at = k.starts[i]; at < k.starts[i + 1]; at++) {
      counts[i]++;
      counts[k.indices[at]]++;
      residual[i] -= logs[at];
      residual[k.indices[at]] -= logs[at];
    }
  }
  for (let step = 0, last = Infinity; step < MOST_FITTING_STEPS; step++) {
    pulse(64 * <f64>k.entries);
    for (let j = 0; j < size; j++) image[j] = residual[j] / max(counts[j], 1);
    const squares = dot(image, residual, size);
    if (squares < FITTED) break;
    addScaled(direction, image, squares / last, direction, size);
    multiplyEntries(image, counts, direction, size);
    for (let i = n; i < size; i++) {
      for (let at = k.starts[i]; at < k.starts[i + 1]; at++) {
        image[i] += direction[k.indices[at]];
        image[k.indices[at]] += direction[i];
      }
    }
    const length = squares / dot(direction, image, size);
    addScaled(scales, scales, length, direction, size);
    addScaled(residual, residual, -length, image, size);
    last = squares;
  }
}

/** Scales all columns up and all rows down alike. That leaves A as it is, and gives H a diagonal of about 1. */
function balanceObjective(scales: Vector, k: SparseMatrix, logs: Vector, n: i32): void {
  let sum: f64 = 0;
  let count = 0;
  for (let j = 0; j < n; j++) {
    for (let at = k.starts[j]; at < k.starts[j + 1]; at++) {
      if (k.indices[at] != j) continue;
      sum += logs[at] / 2 + scales[j];
      count++;
    }
  }
  for (let j = 0; count > 0 && j < k.columns; j++) scales[j] += (j < n ? -sum : sum) / count;
}

/** One pass of Ruiz's method. */
function balanceLargest(scales: Vector, k: SparseMatrix, logs: Vector): void {
  const scratch = mark();
  const most = Vector.filled(k.columns, -Infinity);
  pulse(64 * <f64>k.entries);
  for (let j = 0; j < k.columns; j++) {
    for (let at = k.starts[j]; at < k.starts[j + 1]; at++) {
      const i = k.indices[at];
      const size = logs[at] + scales[i] + scales[j];
      if (size > most[i]) most[i] = size;
      if (size > most[j]) most[j] = size;
    }
  }
  for (let j = 0; j < k.columns; j++) if (most[j] > -Infinity) scales[j] -= most[j] / 2;
  rewind(scratch);
}
