// Checks of a scaled matrix that is given as symmetric and semidefinite.

import { cholesky } from '../linalg/cholesky';
import { timesPowerOfTwo } from '../linalg/scaling';
import { Vector } from '../linalg/views';
import { mark, rewind } from '../memory';
import { SparseCholesky } from '../sparse/cholesky';
import { SINGLE_ROUNDING } from '../tolerances';
import { Generators } from './generators';
import { entryOf } from './scaling';
import { SparseGram } from './sparse-gram';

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

/**
 * Whether the matrix has an eigenvalue more negative than float32 rounding can cause. A sparse one
 * comes with its `gram`; if that cannot be factored, only its diagonal is examined.
 */
export function isIndefinite(e: Generators, gram: SparseGram | null): bool {
  const n = e.columns;
  const scratch = mark();
  const ones = Vector.filled(n, 1);
  let indefinite = false;
  for (let j = 0; !indefinite && j < n; j++) indefinite = !(entryOf(e, j, j) > 0) && e.dotMagnitudes(j, ones) > 0;
  const shift = 4 * SINGLE_ROUNDING * sqrt(min(<f64>n, e.entries / n));
  if (!indefinite && gram && gram.upper) {
    indefinite = !SparseCholesky.analyse(gram.upper!).factor(Vector.filled(n, shift));
  } else if (!indefinite && e.dense) {
    const shifted = e.toMatrix();
    for (let j = 0; j < n; j++) shifted.at(j, j)[0] += shift;
    indefinite = !cholesky(shifted, 0);
  }
  rewind(scratch);
  return indefinite;
}
