// Generators are brought to lengths near 1 by powers of two, which is exact.

import { findSpan } from '../linalg/inner-products';
import { exponentOf, normalize, normalizePadded, NOT_FINITE, rescale, timesPowerOfTwo } from '../linalg/scaling';
import { dot, largest, multiplyEntries } from '../linalg/vector';
import { Flags, Vector } from '../linalg/views';
import { LIGHTEST_SUM, SPECK } from '../tolerances';
import { Generators } from './generators';

const NOTES = changetype<Vector>(memory.data(16, 16));

/**
 * Multiplies the rows by `rootWeights`, if any, and scales each column. The exponents grow by `offset`
 * and by what is taken out. Returns false if an entry is not finite.
 */
export function scaleColumns(e: Generators, rootWeights: Vector | null, offset: i32): bool {
  if (e.operator) {
    e.operator!.prepare(e.lengths, e.widths, rootWeights, offset);
    for (let j = 0; j < e.columns; j++) setLength(e, j, e.lengths[j]);
    return true;
  }
  for (let j = 0; j < e.columns; j++) {
    const exponent = e.dense ? scaleDense(e, j, rootWeights) : scaleSparse(e, j, rootWeights);
    if (exponent == NOT_FINITE) return false;
    e.exponents[j] += exponent + offset;
    setLength(e, j, sqrt(e.lengths[j]));
  }
  return true;
}

function scaleDense(e: Generators, j: i32, rootWeights: Vector | null): i32 {
  const column = e.dense!.column(j);
  column.from(e.rows).clear(-e.rows & 3);
  if (rootWeights) multiplyEntries(column, column, rootWeights, e.rows);
  const exponent = normalizePadded(column, e.rows, NOTES);
  e.lengths[j] = NOTES[0];
  if (NOTES[1]) e.hasSpecks = true;
  findSpan(e.spans.from(2 * j), column, e.rows);
  return exponent;
}

function scaleSparse(e: Generators, j: i32, rootWeights: Vector | null): i32 {
  const a = e.sparse!;
  const values = a.valuesOf(j);
  const count = a.lengthOf(j);
  for (let k = 0; rootWeights && k < count; k++) values[k] *= rootWeights[a.indices[a.starts[j] + k]];
  const exponent = normalize(values, count);
  let width: f64 = 0;
  for (let k = 0; k < count; k++) {
    if (abs(values[k]) < SPECK && values[k] != 0) {
      values[k] = 0;
      e.hasSpecks = true;
    }
    width += abs(values[k]);
  }
  e.widths[j] = width;
  e.lengths[j] = dot(values, values, count);
  return exponent;
}

export function setLength(e: Generators, j: i32, length: f64): void {
  e.lengths[j] = length;
  e.reciprocals[j] = length > 0 ? 1 / length : 1;
}

/** Gives each generator its entry in the rows of a ridge, which is in the user's units. */
export function addRidge(e: Generators, ridge: Vector): void {
  const roots = Vector.allocate(e.columns);
  for (let j = 0; j < e.columns; j++) roots[j] = addEntry(e, j, sqrt(ridge[j]), 0);
  e.roots = roots;
  e.height = e.rows + e.columns;
}

/**
 * Gives each generator its share in the row of a sum, and returns the exponent of that row. The row is as
 * long as the shortest generator, so that it drowns none, unless the others would then hardly feel it.
 */
export function addSum(e: Generators): i32 {
  let least = i32.MAX_VALUE;
  let total: f64 = 0;
  let count = 0;
  for (let j = 0; j < e.columns; j++) {
    if (e.lengths[j] == 0) continue;
    least = min(least, e.exponents[j]);
    total += e.exponents[j];
    count++;
  }
  const exponent = count > 0 ? max(least, <i32>(total / count) - LIGHTEST_SUM) : 0;
  const shares = Vector.allocate(e.columns);
  for (let j = 0; j < e.columns; j++) shares[j] = addEntry(e, j, 1, exponent);
  e.shares = shares;
  return exponent;
}

/** Counts value · 2^exponent in the length of generator j, scaling that again if need be. Returns the scaled entry. */
function addEntry(e: Generators, j: i32, value: f64, exponent: i32): f64 {
  if (value == 0) return 0;
  const excess = exponentOf(value) + exponent - e.exponents[j];
  if (excess > 0 || e.lengths[j] == 0) {
    if (e.dense) rescale(e.dense!.column(j), 1, -excess, e.dense!.column(j), e.rows);
    if (e.sparse) rescale(e.sparse!.valuesOf(j), 1, -excess, e.sparse!.valuesOf(j), e.sparse!.lengthOf(j));
    if (e.roots) e.roots![j] = timesPowerOfTwo(e.roots![j], -excess);
    if (e.isSparse) e.widths[j] = timesPowerOfTwo(e.widths[j], -excess);
    e.lengths[j] = timesPowerOfTwo(e.lengths[j], -excess);
    e.exponents[j] += excess;
  }
  const entry = timesPowerOfTwo(value, exponent - e.exponents[j]);
  if (e.isSparse) e.widths[j] += entry;
  setLength(e, j, sqrt(e.lengths[j] * e.lengths[j] + entry * entry));
  return entry;
}

/** Scales the rows and columns of a Gram matrix alike, for a diagonal of size 1 to 4. False if an entry is not finite. */
export function scaleGram(e: Generators): bool {
  const a = e.sparse;
  const exponents = e.exponents;
  for (let j = 0; j < e.columns; j++) {
    const diagonal = abs(entryOf(e, j, j));
    exponents[j] = diagonal > 0 ? exponentOf(diagonal) >> 1 : 0;
    setLength(e, j, sqrt(timesPowerOfTwo(diagonal, -2 * exponents[j])));
  }
  for (let j = 0; j < e.columns; j++) {
    const values = a ? a.valuesOf(j) : e.dense!.column(j);
    const count = a ? a.lengthOf(j) : e.rows;
    if (!isFinite(largest(values, count))) return false;
    for (let k = 0; k < count; k++) {
      values[k] = timesPowerOfTwo(values[k], -exponents[a ? a.indices[a.starts[j] + k] : k] - exponents[j]);
    }
    if (a) e.widths[j] = e.lengths[j];
  }
  return true;
}

export function entryOf(e: Generators, i: i32, j: i32): f64 {
  const a = e.sparse;
  if (!a) return e.dense!.get(i, j);
  for (let at = a.starts[j]; at < a.starts[j + 1]; at++) if (a.indices[at] == i) return a.values[at];
  return 0;
}

/** Flags the generators that have an entry so small that scaling may drop it. Null if there is none. */
export function flagSpecks(e: Generators): Flags | null {
  let flags: Flags | null = null;
  for (let j = 0; j < e.columns; j++) {
    const values = e.valuesOf(j);
    const count = e.entriesOf(j);
    const speck = 2 * SPECK * max(1, sqrt(<f64>count) * largest(values, count));
    let k = 0;
    while (k < count && !(abs(values[k]) < speck && values[k] != 0)) k++;
    if (k == count) continue;
    if (!flags) flags = Flags.allocate(e.columns);
    flags[j] = true;
  }
  return flags;
}
