// Checks of a scaled matrix that is given as symmetric and semidefinite.

import { Storage } from '../codes';
import { timesPowerOfTwo } from '../linalg/scaling';
import { Indices, Vector } from '../linalg/views';
import { mark, rewind } from '../memory';
import { SINGLE_ROUNDING } from '../tolerances';
import { Generators } from './generators';
import { entryOf } from './scaling';

/** Rows and columns compared at a time, so that both stay in the cache. */
const BLOCK: i32 = 32;

function differ(e: Generators, i: i32, j: i32, entry: f64, image: f64): bool {
  return abs(entry - image) > SINGLE_ROUNDING * max(abs(entry), e.lengths[i] * e.lengths[j]);
}

/** row · n + column of an entry that differs from its mirror image by more than float32 rounding, or −1. */
export function findAsymmetry(e: Generators): f64 {
  const n = e.columns;
  const m = e.dense;
  for (let top = 0; m && top < n; top += BLOCK) {
    for (let j = top + 1; j < n; j++) {
      for (let i = top; i < min(j, top + BLOCK); i++)
        if (differ(e, i, j, m.get(i, j), m.get(j, i))) return <f64>i * n + j;
    }
  }
  const a = e.sparse;
  if (!a) return -1;
  const scratch = mark();
  const mirror = a.transposed();
  const images = Vector.zeros(n);
  let found: f64 = -1;
  for (let j = 0; found < 0 && j < n; j++) {
    for (let at = mirror.starts[j]; at < mirror.starts[j + 1]; at++) images[mirror.indices[at]] = mirror.values[at];
    for (let at = a.starts[j]; at < a.starts[j + 1]; at++) {
      const i = a.indices[at];
      if (differ(e, i, j, a.values[at], images[i])) found = <f64>min(i, j) * n + max(i, j);
    }
    for (let at = mirror.starts[j]; at < mirror.starts[j + 1]; at++) images[mirror.indices[at]] = 0;
  }
  rewind(scratch);
  return found;
}

/** Whether every diagonal entry outweighs the rest of its column, which proves the matrix semidefinite at once. */
export function isDominant(e: Generators): bool {
  const scratch = mark();
  const units = Vector.allocate(e.columns); // the test is made in the user's units, in which it mostly holds
  let dominant = true;
  for (let j = 0; j < e.columns; j++) units[j] = timesPowerOfTwo(1, e.exponents[j]);
  for (let j = 0; dominant && j < e.columns; j++) {
    const diagonal = entryOf(e, j, j) * units[j];
    dominant = e.dotMagnitudes(j, units) <= (2 + SINGLE_ROUNDING) * diagonal;
  }
  rewind(scratch);
  return dominant;
}

/** Whether a row is not zero although its diagonal entry is not positive, which proves the matrix indefinite at once. */
export function lacksDiagonal(e: Generators): bool {
  const scratch = mark();
  const ones = Vector.filled(e.columns, 1);
  let lacks = false;
  for (let j = 0; !lacks && j < e.columns; j++) lacks = !(entryOf(e, j, j) > 0) && e.dotMagnitudes(j, ones) > 0;
  rewind(scratch);
  return lacks;
}

/** How negative the rounding of float32 can make an eigenvalue of the scaled matrix. */
export function roundingOfEigenvalues(e: Generators): f64 {
  return 4 * SINGLE_ROUNDING * sqrt(min(<f64>e.columns, e.entries / e.columns));
}

/** The mean of the scaled matrix and its transpose, in the user's units again. */
export function symmetrized(e: Generators): Generators {
  const n = e.columns;
  const a = e.sparse;
  const exponents = e.exponents;
  const mean = Generators.allocate(n, n, a ? 2 * a.entries : Storage.Dense, true);
  if (!a) {
    const given = e.dense!;
    const out = mean.dense!;
    for (let j = 0; j < n; j++) {
      for (let i = 0; i <= j; i++) {
        out.at(i, j)[0] = out.at(j, i)[0] = timesPowerOfTwo(
          given.get(i, j) + given.get(j, i),
          exponents[i] + exponents[j] - 1,
        );
      }
    }
    return mean;
  }
  const out = mean.sparse!;
  const scratch = mark();
  const mirror = a.transposed();
  const places = Indices.filled(n, -1);
  for (let j = 0; j < n; j++) {
    out.beginColumn(j);
    for (let side = 0; side < 2; side++) {
      const source = side == 0 ? a : mirror;
      for (let at = source.starts[j]; at < source.starts[j + 1]; at++) {
        const i = source.indices[at];
        const half = timesPowerOfTwo(source.values[at], exponents[i] + exponents[j] - 1);
        if (places[i] >= out.starts[j]) {
          out.values[places[i]] += half;
        } else {
          places[i] = out.starts[j + 1];
          out.push(j, i, half);
        }
      }
    }
  }
  rewind(scratch);
  return mean;
}
