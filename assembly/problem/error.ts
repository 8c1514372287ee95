// The `error` that is reported: a judgement of α from the problem alone.

import { addScaled, dotMagnitudes, sumOfLanes } from '../linalg/vector';
import { Vector } from '../linalg/views';
import { Operator } from '../matrix/operator';
import { mark, rewind } from '../memory';
import { TRUE_PRODUCTS } from '../tolerances';
import { ConeProblem } from './cone-problem';
import { closeGap, gapOf } from './sum';

/**
 * Makes α feasible and final, and computes the point, residual, slopes and error from E, x and that α alone.
 * The face becomes the coefficients that are strictly between their bounds. Returns the error.
 */
export function evaluate(p: ConeProblem): f64 {
  for (let pass = 0; pass <= <i32>p.hasSum; pass++) {
    if (pass > 0) closeGap(p, p.alpha, true);
    for (let j = 0; j < p.face.total; j++) p.alpha[j] = p.clamp(j, p.alpha[j]) + 0.0;
  }
  p.combine();
  p.findSlopes();
  p.weigh(p.size());
  p.findFace();
  grade(p);
  return p.error;
}

/** The last step of `evaluate`, for the slopes of a freshly formed residual and their terms. */
export function grade(p: ConeProblem): void {
  const n = p.face.total;
  const least = f64x2.splat(f64.MIN_NORMAL_VALUE); // for a zero generator
  let most = f64x2.splat(0);
  let sum = most; // only to find NaN, which the quick maximum passes over
  for (let j = 0; j < n; j += 2) {
    const ratios = f64x2.div(p.pulls(j), f64x2.pmax(p.terms.pair(j), least));
    const own = j + 1 < n ? ratios : f64x2.replace_lane(ratios, 1, 0);
    most = f64x2.pmax(most, own);
    sum = f64x2.add(sum, own);
  }
  let error = max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
  const gap = abs(gapOf(p, p.alpha));
  if (gap > 0) error = max(error, gap / (abs(p.total) + dotMagnitudes(p.alpha, p.e.shares!, p.face.total)));
  p.error = error < 1 && !isNaN(sumOfLanes(sum)) ? error : 1;
}

/**
 * Generators that were read from an operator hold the rounding of its products, which a large coefficient magnifies. Returns
 * whether the operator itself takes an evaluated α to the same point. If not, the residual and the error become its own.
 */
export function agreesWithOperator(p: ConeProblem): bool {
  const e = p.e;
  const scratch = mark();
  const operator = Operator.of(e.rows, e.columns, e.exponents);
  operator.rootWeights = p.cone.rootWeights;
  operator.offset = p.cone.weightExponent;
  const gaps = Vector.zeros(e.height);
  gaps.copy(p.point, e.rows);
  operator.addTo(gaps, -1, null, e.columns, p.alpha);
  const gap = e.measure(gaps);
  const size = p.size();
  const agrees = gap <= TRUE_PRODUCTS * size;
  if (!agrees) {
    if (isFinite(gap)) addScaled(p.residual, p.residual, 1, gaps, e.rows);
    p.distance = e.measure(p.residual);
    p.error = gap < size ? max(p.error, gap / size) : 1;
  }
  rewind(scratch);
  return agrees;
}
