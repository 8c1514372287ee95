// A solve gives each multiplier of a certificate to the rounding of the largest. The proof asks for more where they differ in size.

import { addScaled, largest, multiplyEntries, scale, sumOfSquares } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { CompensatedSums } from '../matrix/compensated';
import { mark, rewind } from '../memory';
import { pulse } from '../pulse';
import { EPSILON } from '../tolerances';
import { Constraints } from './constraints';

const MOST_STEPS: i32 = 300;

/** A common divisor of multipliers is sought down to this share of the largest. */
const WHOLE_DIVISOR: f64 = 1e-7;

/**
 * Multiplies each yᵢ by a factor near 1, so that the entries of Σ yᵢaᵢ that no bound takes up cancel to their own rounding.
 * The factors solve a least-squares problem in which each entry is divided by its terms, by conjugate gradients.
 */
export function sharpenCertificate(y: Vector, constraints: Constraints): void {
  const normals = constraints.normals;
  const n = constraints.dimension;
  const m = constraints.rows;
  const scratch = mark();
  const sums = CompensatedSums.allocate(n);
  sums.clear(n);
  sums.addImage(-1, normals, y);
  const weights = Vector.allocate(n);
  const residual = Vector.allocate(n);
  for (let j = 0; j < n; j++) {
    weights[j] = y[m + j] == 0 && sums.terms[j] > 0 ? 1 / sums.terms[j] : 0;
    residual[j] = weights[j] * sums.total(j);
  }

  const change = Vector.zeros(m);
  const direction = Vector.zeros(m);
  const slopes = Vector.allocate(m);
  const image = Vector.allocate(n);
  for (let step = 0, before: f64 = 1; step < MOST_STEPS && largest(residual, n) > EPSILON; step++) {
    pulse(2 * normals.productWork(m));
    multiplyEntries(image, weights, residual, n);
    normals.dot(slopes, null, m, image);
    multiplyEntries(slopes, slopes, y, m);
    const squares = sumOfSquares(slopes, m);
    scale(direction, squares / before, direction, m);
    addScaled(direction, direction, 1, slopes, m);
    before = squares;

    multiplyEntries(slopes, direction, y, m);
    image.clear(n);
    normals.addTo(image, 1, null, m, slopes);
    multiplyEntries(image, weights, image, n);
    const length = squares / sumOfSquares(image, n);
    if (!isFinite(length)) break;
    addScaled(change, change, length, slopes, m);
    addScaled(residual, residual, -length, image, n);
  }
  addScaled(y, y, 1, change, m);
  rewind(scratch);
}

/**
 * Multipliers that are whole numbers can cancel exactly. This divides y by its greatest common divisor, as far as Euclid's
 * algorithm can tell that from rounding, and rounds it. Returns false if y is zero.
 */
export function makeWhole(y: Vector, count: i32): bool {
  const least = WHOLE_DIVISOR * largest(y, count);
  let divisor: f64 = 0;
  for (let i = 0; i < count; i++) {
    for (let rest = abs(y[i]); rest > least;) {
      const next = abs(divisor - rest * nearest(divisor / rest));
      divisor = rest;
      rest = next;
    }
  }
  for (let i = 0; i < count; i++) y[i] = nearest(y[i] / divisor);
  return divisor > 0;
}
