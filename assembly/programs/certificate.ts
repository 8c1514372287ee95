// The proofs that there is no optimum. Each holds entry by entry to the rounding of its own terms, with no other allowance.

import { dot, dotMagnitudes } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { CompensatedSums } from '../matrix/compensated';
import { Generators } from '../matrix/generators';
import { mark, rewind } from '../memory';
import { Constraints } from './constraints';
import { CLEAR_CLASH, LIMIT_ROUNDING, NEARLY_CANCELLED, RAY_DESCENT, ROUNDING } from './tolerances';

/**
 * Judges the multipliers y of the rows as a proof that no x is feasible, and completes them with those of the bounds. Their
 * rows must cancel, and their limits must add up to more than 0. Returns how far the rows are from cancelling, or 1 if the
 * limits prove nothing.
 *
 * A set that is empty only by rounding counts as having a point. So the limits must clash by more than their own rounding,
 * in which `extent` is as for `slackOf`. Rows of exact numbers that cancel exactly then clash however large x is. Any others must also
 * outlast the rounding of their terms at x, the nearest thing to a point of the set that is known.
 *
 * Rows that are parallel to rounding may still meet. So limits that nearly cancel must also clash by far more than what is
 * left of the rows at x, and at an `optimum` that has been proved. Where only that fails, the result is just above
 * ROUNDING: it proves nothing, but sharper multipliers may.
 */
export function certificateError(
  y: Vector,
  constraints: Constraints,
  x: Vector,
  extent: f64,
  optimum: Vector | null,
): f64 {
  const n = constraints.dimension;
  const scratch = mark();
  const sums = CompensatedSums.allocate(n);
  sums.clear(n);
  sums.addImage(-1, constraints.normals, y);

  // What is left of an entry goes to a bound, if there is one. Nothing else excuses it, since x may be any size there.
  let error: f64 = 0;
  let unseen: f64 = 0; // what entries that were lost to scaling could add to the rows
  let lost: f64 = 0;
  for (let i = 0; i < constraints.rows; i++) lost += constraints.lostAt(i, abs(y[i]));
  let atX: f64 = 0;
  let atOptimum: f64 = 0;
  for (let j = 0, i = constraints.rows; j < n; j++, i++) {
    const left = sums.total(j);
    const share = left == 0 ? 0 : abs(left) / sums.terms[j];
    if (lost > ROUNDING * sums.terms[j]) unseen += lost * max(-constraints.least[i], constraints.most[i]);
    y[i] = share > ROUNDING && isFinite(constraints.target(i, 0, left)) ? left : 0;
    if (y[i] != 0) continue;
    error = max(error, share);
    atX += abs(left * x[j]);
    if (optimum) atOptimum += left * optimum[j];
  }

  const sum = CompensatedSums.allocate(1);
  sum.clear(1);
  let clash: f64 = 0;
  let limitTerms: f64 = 0;
  let rowTerms: f64 = 0;
  let isExact = true;
  for (let i = 0; i < constraints.count; i++) {
    if (y[i] == 0) continue;
    const limit = constraints.target(i, 0, y[i]);
    if (i < constraints.rows) rowTerms += abs(y[i]) * constraints.termsOf(i, x);
    isExact = isExact && (i >= constraints.rows || constraints.isExact(i));
    limitTerms += abs(y[i] * limit);
    sum.add(0, y[i], limit);
    clash -= abs(y[i]) * constraints.slackOf(i, limit, extent);
  }
  clash +=
    sum.total(0) - unseen - min(LIMIT_ROUNDING * max(0, rowTerms - limitTerms), isExact ? CLEAR_CLASH * atX : Infinity);
  rewind(scratch);
  if (!(clash > 0) || isNaN(error)) return 1;
  const isClear = clash > min(NEARLY_CANCELLED * limitTerms, CLEAR_CLASH * (atX + abs(atOptimum)));
  return isClear ? error : max(error, 2 * ROUNDING);
}

/** Whether the objective falls without end along d, of size about 1, from any feasible point: Pd = 0, qᵀd < 0, and no limit lies ahead. */
export function isRay(d: Vector, p: Generators, q: Vector, constraints: Constraints): bool {
  const n = constraints.dimension;
  const scratch = mark();
  const bends = CompensatedSums.allocate(n);
  const moves = CompensatedSums.allocate(constraints.rows);
  bends.clear(n);
  bends.addImage(1, p, d);
  let holds = -dot(q, d, n) > RAY_DESCENT * dotMagnitudes(q, d, n);
  for (let j = 0; holds && j < n; j++)
    holds = abs(bends.total(j)) <= ROUNDING * bends.terms[j] && !constraints.stops(constraints.rows + j, d[j]);
  for (let i = 0; holds && i < constraints.rows; i++) {
    moves.setProduct(i, constraints.normals, d);
    holds = abs(moves.total(i)) <= ROUNDING * moves.terms[i] || !constraints.stops(i, moves.total(i));
    if (constraints.lostAt(i, 1) > ROUNDING * moves.terms[i] && (constraints.stops(i, 1) || constraints.stops(i, -1)))
      holds = false;
  }
  rewind(scratch);
  return holds;
}
