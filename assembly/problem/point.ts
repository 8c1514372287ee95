// Taking up a point. Its exponent sets the unit of the coefficients, so the bounds are scaled with it.

import { exponentOf, NOT_FINITE, rescale, timesPowerOfTwo } from '../linalg/scaling';
import { clamp, largest } from '../linalg/vector';
import { HUGE } from '../tolerances';
import { ConeProblem } from './cone-problem';
import { pivotOf } from './sum';

const NO_EXPONENT: i32 = -0x10000;

/** Takes up 2^offset times the point that the caller wrote to x. Returns false if an entry is not finite. */
export function acceptPoint(p: ConeProblem, sign: f64, offset: i32 = 0): bool {
  const cone = p.cone;
  p.sign = sign;
  if (p.e.isGram) return acceptProducts(p);
  const own = cone.scalePoint(p.x, sign);
  if (own == NOT_FINITE) return false;
  p.exponent = own + offset;
  p.isConic = !p.d && !p.hasSum;
  p.noteNewPoint();
  p.unit = <f64>(p.length > 0);
  if (p.isConic && !cone.lower && !cone.upper) return true;

  const forced = forcedExponent(p);
  if (forced > NO_EXPONENT && (forced > p.exponent || p.length == 0)) {
    rescale(p.x, 1, p.exponent - forced, p.x, p.e.rows);
    p.exponent = forced;
    p.unit = 1;
    p.noteNewPoint();
  }
  scaleTerms(p);
  return true;
}

/** The size that the bounds, the sum or the linear term force on Eα. What merely forbids, however large, sets no scale. */
function forcedExponent(p: ConeProblem): i32 {
  const cone = p.cone;
  let most = p.hasSum && cone.sum != 0 ? exponentOf(abs(cone.sum)) + cone.sumExponent : NO_EXPONENT;
  for (let j = 0; (cone.lower || cone.upper || cone.d) && j < p.e.columns; j++) {
    const lower = cone.lower ? cone.lower![j] : 0;
    const upper = cone.upper ? cone.upper![j] : Infinity;
    const rest = clamp(0, lower, upper);
    const d = cone.d ? cone.d![j] : 0;
    if (rest != 0 && p.e.lengths[j] > 0) most = max(most, exponentOf(abs(rest)) + p.e.exponents[j]);
    if ((d < 0 && rest < upper) || (d > 0 && rest > lower)) most = max(most, exponentOf(abs(d)) - p.e.exponents[j]);
  }
  return most;
}

function scaleTerms(p: ConeProblem): void {
  const cone = p.cone;
  p.total = timesPowerOfTwo(cone.sum, cone.sumExponent - p.exponent);
  for (let j = 0; (cone.lower || cone.upper) && j < p.e.columns; j++) {
    const exponent = p.e.exponents[j];
    if (cone.lower) p.lower[j] = min(timesPowerOfTwo(cone.lower![j], exponent - p.exponent), HUGE);
    if (cone.upper) p.upper[j] = max(timesPowerOfTwo(cone.upper![j], exponent - p.exponent), -HUGE);
  }
  p.isConic = p.isConic && p.hasConicBounds;
  if (cone.d) scaleLinear(p, 0);
}

function scaleLinear(p: ConeProblem, level: f64): void {
  const cone = p.cone;
  p.level = level;
  for (let j = 0; j < p.e.columns; j++) {
    const exponent = -p.e.exponents[j] - p.exponent;
    p.d![j] = clamp(timesPowerOfTwo(cone.d![j] - level, exponent), -HUGE, HUGE);
    p.dTerms[j] = max(abs(p.d![j]), cone.dTerms ? min(timesPowerOfTwo(cone.dTerms![j], exponent), HUGE) : 0);
  }
}

/**
 * With a sum, what the members of the face have in common in d only cancels against the multiplier, and could take
 * all digits with it. So d is measured from the member with the largest share.
 */
export function levelLinear(p: ConeProblem): void {
  if (!p.d || p.isCorrection || !p.hasSum || p.face.size == 0) return;
  const pivot = pivotOf(p, p.alpha, false);
  if (p.cone.d![pivot] != p.level) scaleLinear(p, p.cone.d![pivot]);
}

/** With only a Gram matrix, x holds sign · c. */
function acceptProducts(p: ConeProblem): bool {
  const n = p.e.columns;
  const lower = p.cone.lower;
  if (!isFinite(largest(p.x, n))) return false;
  if (lower) p.lower.copy(lower, n);
  let most = NO_EXPONENT;
  for (let j = 0; j < n; j++) {
    const c = p.sign * p.x[j];
    if (c > 0 || (c < 0 && p.lower[j] < 0)) most = max(most, exponentOf(abs(c)) - p.e.exponents[j]);
  }
  p.exponent = most > NO_EXPONENT ? most : 0;
  for (let j = 0; j < n; j++)
    p.x[j] = clamp(timesPowerOfTwo(p.sign * p.x[j], -p.e.exponents[j] - p.exponent), -HUGE, HUGE);
  p.isConic = true;
  p.noteNewPoint();
  return true;
}
